import { arrivalOf } from '../../auth/arrival.js';
import { logIn } from '../../auth/gate.js';
import { knownMemberIds } from '../../auth/known-browsers.js';
import { offersOwnLogins } from '../../auth/own-logins.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import { recipientForm, requestLoginCode, WRONG_SENT_CODE } from '../../models/logins/codes.js';
import { demandOwnLogins } from '../../models/logins/own-logins.js';
import type { Context, Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { withQuery } from '../../web/paths.js';
import { page, redirect } from '../../web/results.js';
import { sentNotice } from './sending.js';

async function demandCodes(context: Context): Promise<void> {
  const { config } = context.forum;
  found(config.mail ?? config.sms);
  if (!(await offersOwnLogins(context))) demandOwnLogins(config, context.site.settings);
}

export const compose: Controller = async (context) => {
  await demandCodes(context);
  return page('accounts/code-request', { next: returnPathOr(context, '/') });
};

export const request: Controller = async (context) => {
  await demandCodes(context);
  const { forum, viewer, request, body } = context;
  const { ticket, channel } = await requestLoginCode(
    forum,
    viewer,
    parse(recipientForm, body).recipient,
    knownMemberIds(context),
  );
  request.session.codeTicket = ticket;
  const notice = await sentNotice(
    forum,
    channel,
    say('If that belongs to an account, a code is on its way.'),
  );
  return redirect(withQuery('/login/code/entry', { next: returnPathOr(context, '/') }), notice);
};

export const ask: Controller = (context) =>
  page('accounts/code', { next: returnPathOr(context, '/') });

const CLAIMED = say(
  'Your address is confirmed. In case someone else registered it, the earlier password and logins no longer work. You can set a password under Preferences, Security.',
);

export const check: Controller = async (context) => {
  const reply = await logIn(context, arrivalOf(context, 'code'), WRONG_SENT_CODE);
  return context.response.locals.wasClaimed ? { ...reply, notice: CLAIMED } : reply;
};
