// For every page of a member.

import { actInPlace } from './lib/in-place.js';
import { listen } from './lib/live.js';
import { closeMenus } from './lib/menus.js';

closeMenus();
actInPlace();
if (!document.querySelector('.error-page')) listen();
