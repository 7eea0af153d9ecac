// For every page of a member.

import { actInPlace } from './lib/in-place.js';
import { listen } from './lib/live.js';
import { enhanceMenus } from './lib/menus.js';
import { sendLeftovers } from './lib/unsaved.js';

enhanceMenus();
actInPlace();
// An editor sees to them itself, as one may be its own.
if (!document.querySelector('[data-editor]')) sendLeftovers();
if (!document.querySelector('.error-page')) listen();
