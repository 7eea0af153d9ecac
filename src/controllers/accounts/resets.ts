import { knownMemberIds } from '../../auth/known-browsers.js';
import { mayUseOwnLogin } from '../../auth/own-logins.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { anyText, parse } from '../../models/forms/fields.js';
import { demandOwnLogins } from '../../models/logins/own-logins.js';
import { findLink } from '../../models/logins/tokens.js';
import {
  requestForm,
  requestReset,
  resetForm,
  resetPassword,
} from '../../models/passwords/resets.js';
import type { Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { withQuery } from '../../web/paths.js';
import { page, redirect, secretPage } from '../../web/results.js';
import { arrive } from './arriving.js';
import { sentNotice } from './sending.js';

export const compose: Controller = (context) =>
  page('accounts/forgotten', { next: returnPathOr(context, '/') });

export const request: Controller = async (context) => {
  const { forum, site, viewer, body } = context;
  found(forum.config.mail);
  demandOwnLogins(forum.config, site.settings);
  const next = returnPathOr(context, '/');
  await requestReset(forum, viewer, parse(requestForm, body), knownMemberIds(context), next);
  return redirect(
    withQuery('/forgotten', { next: next === '/' ? undefined : next }),
    await sentNotice(forum, 'mail', say('If that address has an account, a link is on its way.')),
  );
};

export const edit: Controller = async ({ forum, query, body }) => {
  const token = anyText.parse(body.token ?? query.token);
  await findLink(forum, forum.db.read, 'reset', token);
  return secretPage('accounts/reset', { token, next: '/' });
};

export const update: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const { memberId, next } = await resetPassword(forum, viewer, parse(resetForm, body));
  const notice = (await mayUseOwnLogin(context, memberId))
    ? say('Your password has been changed.')
    : say(
        'Your password has been changed. Log in as shown below. If you are then asked to link your account, use that password.',
      );
  return arrive(context, memberId, next, notice);
};
