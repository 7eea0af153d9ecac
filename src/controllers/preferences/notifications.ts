import { say } from '../../base/message.js';
import { resumeMail } from '../../mail/outbox/bounces.js';
import { notificationsForm, savePreferences } from '../../models/accounts/preferences.js';
import { listWatched } from '../../models/following/watching.js';
import { parse } from '../../models/forms/fields.js';
import { listBlocked } from '../../models/participants/blocks.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = async ({ forum, viewer, pageNumber }) =>
  page('preferences/notifications', {
    watched: await listWatched(forum, viewer, pageNumber),
    blocked: await listBlocked(forum, viewer),
  });

export const update: Controller = async ({ forum, viewer, body }) => {
  await savePreferences(forum, viewer, parse(notificationsForm, body));
  return redirect('/preferences/notifications', say('Your preferences have been saved.'));
};

export const resume: Controller = async ({ forum, viewer }) => {
  await resumeMail(forum, viewer);
  return redirect('/preferences/notifications', say('Mail will be sent to you again.'));
};
