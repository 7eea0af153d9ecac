// Who may use a route, for the rules that the pages and the API share.

import { KEEPING_NOTES } from '../access/permissions.js';
import { may, moderators } from '../web/route.js';

export const writers = may('posts.write');
export const postModerators = moderators('posts.moderate');
export const threadModerators = moderators('threads.moderate');
export const suspenders = may('members.suspend');
export const noteKeepers = may(...KEEPING_NOTES);
export const categoryManagers = may('categories.manage');
export const settingsManagers = may('settings.manage');
export const roleManagers = may('roles.manage');
