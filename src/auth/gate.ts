import { promisify } from 'node:util';
import { barOf, isIndefinite } from '../access/standing.js';
import type { Account } from '../access/viewer.js';
import { say, type Message } from '../message.js';
import { findAccount } from '../models/members/accounts.js';
import { recordFailure } from '../models/members/logins.js';
import { logOut, type Login } from '../models/members/sessions.js';
import { forbidden, found } from '../refusal.js';
import type { Context } from '../web/context.js';
import { datesIn } from '../web/dates.js';
import { saveSession } from '../web/sessions.js';

const BARS = {
  disabled: 'This account has been disabled.',
  expired: 'This account has expired.',
  unapproved: 'This account is waiting for the staff to approve it.',
};

function suspension({ site }: Context, { lockedUntil, lockReason: reason }: Account): Message {
  return lockedUntil && !isIndefinite(lockedUntil)
    ? say('This account is suspended until {time}. Reason: {reason}', {
        time: datesIn(site.settings).exact(lockedUntil),
        reason,
      })
    : say('This account is suspended until further notice. Reason: {reason}', { reason });
}

/**
 * Every way of logging in ends here, once it has proved whose account this is. Passport gives the
 * session a new id and empties it.
 */
export async function admit(context: Context, memberId: number, method: string): Promise<void> {
  const { forum, viewer, request } = context;
  const account = found(await findAccount(forum.db.read, { id: memberId }));
  const bar = barOf(account, forum.now());
  if (bar) {
    await recordFailure(forum, viewer, { id: memberId }, bar);
    throw forbidden(bar === 'suspended' ? suspension(context, account) : say(BARS[bar]));
  }

  const { draft } = request.session;
  const login: Login = {
    member: { id: account.id, handle: account.handle },
    address: viewer.address,
    method,
  };
  await promisify<object>(request.logIn.bind(request))(login);
  if (!draft) return;
  request.session.draft = draft;
  await saveSession(request);
}

export async function leave({ forum, viewer, request }: Context): Promise<void> {
  await logOut(forum, viewer, request.sessionID);
  await promisify(request.logOut.bind(request) as (done: (error: unknown) => void) => void)();
}
