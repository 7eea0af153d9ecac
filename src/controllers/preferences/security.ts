import { memberOf } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { describeBrowser } from '../../content/user-agents.js';
import { listIdentities } from '../../models/accounts/identities.js';
import { endDevices, listDevices } from '../../models/logins/devices.js';
import { isInDirectory } from '../../models/logins/identity-sources.js';
import { listPasskeys } from '../../models/logins/passkeys.js';
import { hasPassword } from '../../models/passwords/checking.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const show: Controller = async ({ forum, viewer }) =>
  page('preferences/security', {
    hasPassword: await hasPassword(forum, memberOf(viewer).id),
    isInDirectory: await isInDirectory(forum.config, forum.db.read, memberOf(viewer).id),
    passkeys: await listPasskeys(forum, viewer),
    sources: await listIdentities(forum, memberOf(viewer).id),
  });

export const devices: Controller = async ({ forum, viewer, request }) =>
  page('preferences/devices', {
    devices: await listDevices(forum, viewer),
    currentId: request.session.login?.deviceId,
    describeBrowser,
  });

export const endDevice: Controller = async ({ forum, viewer, pathId }) => {
  await endDevices(forum, viewer, pathId());
  return redirect('/preferences/devices', say('That device has been logged out.'));
};

export const endOtherDevices: Controller = async ({ forum, viewer }) => {
  await endDevices(forum, viewer);
  return redirect('/preferences/devices', say('All other devices have been logged out.'));
};
