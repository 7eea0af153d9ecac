import { z } from 'zod';
import { arrivalOf } from '../../auth/arrival.js';
import { leave, logIn, passSecondFactor } from '../../auth/gate.js';
import { browserKeys, keysFor } from '../../auth/known-browsers.js';
import { LINK_PATH, mayHaveSeparateAccount, pendingLinkOf } from '../../auth/linking.js';
import { offersOwnLogins, wrongPassword } from '../../auth/own-logins.js';
import { say } from '../../base/message.js';
import { MINUTE } from '../../base/time.js';
import { registrationByTicket } from '../../models/accounts/pending-registrations.js';
import { anyText, parse, required } from '../../models/forms/fields.js';
import { captchaResponse, captchaPicture, newCaptcha } from '../../models/logins/captcha.js';
import { codeForm } from '../../models/logins/codes.js';
import { NOT_ACCEPTED } from '../../models/logins/passkeys.js';
import { throttleStateOf } from '../../models/logins/throttle.js';
import { named } from '../../models/members/lookup.js';
import type { Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { file, page, redirect } from '../../web/results.js';

const loginForm = z.object({ username: required, password: required, ...captchaResponse.shape });

export const show: Controller = async (context) => {
  const { forum, viewer, query, body, request } = context;
  const pending = pendingLinkOf(context);
  const next = pending ? LINK_PATH : returnPathOr(context, '/');
  if (viewer.member && request.method === 'GET' && request.path === '/login' && !query.again)
    return redirect(next);
  const name = anyText.parse(body.username ?? viewer.member?.handle);
  const { captcha } = await throttleStateOf(
    forum,
    name ? await keysFor(context, name) : browserKeys(context),
  );
  return page('accounts/login', {
    next,
    pending,
    registration: await registrationByTicket(
      forum,
      forum.db.read,
      request.session.registrationTicket,
    ),
    offersSeparate: pending && (await mayHaveSeparateAccount(context, pending)),
    showsOwn: await offersOwnLogins(context),
    isRescue: query.rescue !== undefined || 'username' in body,
    // A handle need not be what the directory knows its member by.
    username: viewer.member ? forum.config.ldap && viewer.member.email : pending?.claims.email,
    challenge: captcha && newCaptcha(forum, viewer),
    minutes: Math.ceil(captcha / MINUTE),
  });
};

export const create: Controller = async (context) => {
  const { username, ...captcha } = parse(loginForm, context.body);
  const guess = { keys: await keysFor(context, username), subject: named(username), captcha };
  return logIn(context, arrivalOf(context, 'password'), wrongPassword(context), guess);
};

export const createByPasskey: Controller = (context) =>
  logIn(context, arrivalOf(context, 'passkey'), NOT_ACCEPTED);

export const captcha: Controller = async ({ forum, viewer, query }) =>
  file({
    type: 'image/jpeg',
    content: await captchaPicture(forum, viewer, anyText.parse(query.challenge)),
  });

export const askSecondFactor: Controller = ({ request }) =>
  request.session.awaitingFactor || request.method === 'POST'
    ? page('accounts/second-factor', { next: '/' })
    : redirect('/login');

export const checkSecondFactor: Controller = (context) =>
  passSecondFactor(context, parse(codeForm, context.body).code);

export const confirmEnd: Controller = () => page('accounts/logout');

export const end: Controller = (context) =>
  leave(
    context,
    context.site.settings.membersOnly ? '/login' : '/',
    say('You have been logged out.'),
  );
