import { say } from '../../base/message.js';
import { notificationsForm, savePreferences } from '../../models/accounts/preferences.js';
import { parse } from '../../models/forms/fields.js';
import { listWatched } from '../../models/following/watching.js';
import { resumeMail } from '../../mail/outbox/bounces.js';
import { listBlocked } from '../../models/participants/blocks.js';
import type { Controller } from '../../web/context.js';
import { pageNumberOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = async (context) =>
  page('preferences/notifications', {
    watched: await listWatched(context.forum, context.viewer, pageNumberOf(context)),
    blocked: await listBlocked(context.forum, context.viewer),
  });

export const update: Controller = async ({ forum, viewer, body }) => {
  await savePreferences(forum, viewer, parse(notificationsForm, body));
  return redirect('/preferences/notifications', say('Your preferences have been saved.'));
};

export const resume: Controller = async ({ forum, viewer }) => {
  await resumeMail(forum, viewer);
  return redirect('/preferences/notifications', say('Mail will be sent to you again.'));
};
