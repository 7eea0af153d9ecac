import { say } from '../../base/message.js';
import { listOutbox, retryOutbox, sendTestMail, testForm } from '../../mail/outbox/status.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const show: Controller = async ({ forum, viewer, pageNumber }) =>
  page('admin/mail', { outbox: await listOutbox(forum, viewer, pageNumber) });

export const test: Controller = async ({ forum, viewer, body }) => {
  await sendTestMail(forum, viewer, parse(testForm, body));
  return redirect('/admin/mail', say('The mail server has accepted the test mail.'));
};

export const retry: Controller = async ({ forum, viewer }) => {
  await retryOutbox(forum, viewer);
  return redirect('/admin/mail', say('The messages are being tried again.'));
};
