import { promisify } from 'node:util';
import type { Account } from '../access/viewer.js';
import { say, type Message } from '../base/message.js';
import { found, invalid, Refusal } from '../base/refusal.js';
import { MINUTE } from '../base/time.js';
import type { Transaction } from '../db/database.js';
import {
  addDevice,
  findRemembered,
  logOut,
  REMEMBERED_FOR,
  resumeDevice,
} from '../models/logins/devices.js';
import type { Login } from '../models/logins/sessions.js';
import type { Guess } from '../models/logins/throttle.js';
import { findToken, issueToken } from '../models/logins/tokens.js';
import { findAccount } from '../models/members/lookup.js';
import type { Context } from '../web/context.js';
import { clearCookie, readCookie, setCookie } from '../web/cookies.js';
import { loginPath } from '../web/paths.js';
import { redirect, type RedirectResult } from '../web/results.js';
import { openSession, saveSession } from '../web/sessions.js';
import type { Arrival } from './arrival.js';
import { accountInGoodStanding, checkGuess, checkSecondFactor, WRONG_CODE } from './checks.js';
import { markBrowser } from './known-browsers.js';
import { explainLoginRefusal } from './login-refusals.js';
import { identify } from './passport.js';

// Every way of logging in passes here: throttle, account state, second factor, record, new session.

const TIME_FOR_SECOND_FACTOR = 10 * MINUTE;

/** Passport gives the session a new id and empties it. Only a waiting identity is carried over. */
async function startSession({ request }: Context, account: Account, login: Login): Promise<void> {
  const { pendingLink } = request.session;
  await promisify<object>(request.logIn.bind(request))(login);
  request.user = account;
  if (!pendingLink) return;
  request.session.pendingLink = pendingLink;
  await saveSession(request);
}

async function letIn(
  context: Context,
  account: Account,
  arrival: Arrival,
): Promise<RedirectResult> {
  const userAgent = context.request.get('User-Agent') ?? '';
  const { login, rememberToken } = await addDevice(context.forum, context.viewer, account, {
    ...arrival,
    userAgent,
  });
  await startSession(context, account, login);
  markBrowser(context, account.id);
  if (rememberToken) setCookie(context, 'remember', rememberToken, REMEMBERED_FOR);
  else clearCookie(context, 'remember');
  return redirect(arrival.next);
}

/** For someone who has shown that the account is theirs, or has just made it. */
export async function admit(
  context: Context,
  memberId: number,
  arrival: Arrival,
): Promise<RedirectResult> {
  const { forum, request } = context;
  const account = await accountInGoodStanding(context, memberId);
  if (!account.hasSecondFactor) return letIn(context, account, arrival);
  const ticket = await forum.db.write((tx) =>
    issueToken(forum, tx, { purpose: 'second-factor', memberId }, TIME_FOR_SECOND_FACTOR),
  );
  request.session.awaitingFactor = { ...arrival, ticket };
  await saveSession(request);
  return redirect('/login/second-factor');
}

/** Runs the method's strategy under the throttle. `wrong` is all that a failure is told. */
export async function logIn(
  context: Context,
  arrival: Arrival,
  wrong: Message,
  guess?: Partial<Guess>,
): Promise<RedirectResult> {
  const memberId = await checkGuess(context, arrival.method, guess);
  if (!memberId) throw new Refusal(422, wrong);
  return admit(context, memberId, arrival);
}

/** The provider does its own throttling, and a slow one must not hold up other logins. */
export async function logInByProvider(context: Context, arrival: Arrival): Promise<RedirectResult> {
  return admit(context, found(await identify(context, 'sso')), arrival);
}

export async function passSecondFactor(context: Context, code: string): Promise<RedirectResult> {
  const { forum, request } = context;
  const waiting = request.session.awaitingFactor;
  const token = waiting && (await findToken(forum, forum.db.read, 'second-factor', waiting.ticket));
  const id = token?.memberId;
  if (!waiting || !id)
    return redirect(
      loginPath(waiting?.next ?? '/'),
      say('That took too long. Please log in again.'),
    );

  const claim = async (tx: Transaction) =>
    (await tx.token.deleteMany({ where: { id: token.id } })).count > 0;
  if (!(await checkSecondFactor(context, id, code, claim))) throw invalid({ code: WRONG_CODE });
  return letIn(context, await accountInGoodStanding(context, id), waiting);
}

/** The cookie was given after the second factor, so that is not asked again. A refusal leaves a guest. */
export async function resume(context: Context): Promise<void> {
  const { forum, viewer } = context;
  const id = await identify(context, 'remembered');
  const account = id ? await findAccount(forum.db.read, { id }) : null;
  const device =
    account &&
    !explainLoginRefusal(context, account) &&
    (await findRemembered(forum, readCookie(context, 'remember') ?? ''));
  if (!device) {
    clearCookie(context, 'remember');
    return;
  }
  await openSession(context);
  await startSession(context, account, await resumeDevice(forum, viewer, account, device));
}

export async function leave(
  context: Context,
  path: string,
  notice: Message,
): Promise<RedirectResult> {
  const { forum, viewer, request } = context;
  if (viewer.member) await logOut(forum, viewer);
  clearCookie(context, 'remember');
  await promisify(request.logOut.bind(request) as (done: (error: unknown) => void) => void)();
  return { ...redirect(path, notice), clearsCache: true };
}
