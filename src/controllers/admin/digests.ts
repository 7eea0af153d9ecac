import { memberOf } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import {
  countDigestReaders,
  digestSettingsForm,
  previewedDigest,
  saveSettings,
} from '../../models/settings/general.js';
import { parse } from '../../models/forms/fields.js';
import { previewDigest } from '../../mail/digests/letters.js';
import { sendTestMail } from '../../mail/outbox/status.js';
import type { Controller } from '../../web/context.js';
import { withQuery } from '../../web/paths.js';
import { page, redirect } from '../../web/results.js';

const HERE = '/admin/mail/digest';

const choice = previewedDigest.catch('weekly');

export const show: Controller = async ({ forum, viewer, query, body, isForFormsOnly }) => {
  const digest = choice.parse(query.digest ?? body.digest);
  return page('admin/digest', {
    digest,
    letter: isForFormsOnly ? undefined : await previewDigest(forum, viewer, digest),
    readers: await countDigestReaders(forum),
  });
};

export const update: Controller = async ({ forum, viewer, body }) => {
  await saveSettings(forum, viewer, parse(digestSettingsForm, body));
  return redirect(HERE, say('The settings have been saved.'));
};

export const sendSample: Controller = async ({ forum, viewer, body }) => {
  const digest = choice.parse(body.digest);
  const letter = await previewDigest(forum, viewer, digest);
  const email = found(memberOf(viewer).email);
  if (letter) await sendTestMail(forum, viewer, { email }, letter);
  return redirect(
    withQuery(HERE, { digest }),
    letter && say('The mail server has accepted the test mail.'),
  );
};
