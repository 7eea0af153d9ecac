// For every page of a member.

import { actInPlace } from './lib/in-place.js';
import { listen } from './lib/live.js';
import { enhanceMenus } from './lib/menus.js';
import { find } from './lib/page.js';
import { sendLeftovers } from './lib/unsaved.js';

enhanceMenus();
actInPlace();
// An editor sees to them itself, as one may be its own.
if (!document.querySelector('[data-editor]')) sendLeftovers();
if (!document.querySelector('.error-page')) listen();
// A logout clears the browser's caches, but only then does the browser put this page into one.
find('form[action$="/logout"]').addEventListener('submit', () => {
  addEventListener('pagehide', () => (document.body.hidden = true));
  addEventListener('pageshow', () => location.reload());
});
