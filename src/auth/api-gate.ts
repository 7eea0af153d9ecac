// The gate as scripts meet it: the same checks in one request, and tokens in place of a session.

import type { Account } from '../access/viewer.js';
import { say, type Message } from '../base/message.js';
import { forbidden, Refusal } from '../base/refusal.js';
import type { Transaction } from '../db/database.js';
import type { Forum } from '../models/forum.js';
import {
  addApiLogin,
  endApiLogin,
  recordBasicLogin,
  rotateApiLogin,
  type ApiLogin,
} from '../models/logins/api-logins.js';
import { endLoginCode, WRONG_SENT_CODE } from '../models/logins/codes.js';
import { logOut } from '../models/logins/devices.js';
import { refuseInactive } from '../models/logins/inactivity.js';
import { PERSONAL_PREFIX, usePersonalToken } from '../models/logins/personal-tokens.js';
import { findAccount, named } from '../models/members/lookup.js';
import type { Caller } from '../web/api/router.js';
import type { Context } from '../web/context.js';
import { isCrossSite } from '../web/csrf.js';
import { requiredStepOf } from '../web/required-steps.js';
import { ACCESS_TOKEN_SECONDS, readAccessToken, signAccessToken } from './access-tokens.js';
import { authorizationOf, basicCredentials, type StrategyName } from './strategies.js';
import { accountInGoodStanding, checkGuess, checkSecondFactor, WRONG_CODE } from './checks.js';
import { keysFor } from './known-browsers.js';
import { explainLoginRefusal } from './login-refusals.js';
import { wrongPassword } from './own-logins.js';

export interface Tokens {
  accessToken: string;
  refreshToken: string;
  expiresIn: number;
}

const refusal = (code: string, reason: Message): Refusal => new Refusal(401, reason, { code });
const badToken = (): Refusal =>
  refusal('token_invalid', say('That token is wrong, or has been revoked.'));

/** A required step can only be done in a browser. */
function refuseUnfit(context: Context, account: Account): void {
  const obstacle = explainLoginRefusal(context, account) ?? requiredStepOf(context.site, account);
  if (obstacle) throw refusal(obstacle.code, obstacle.reason);
}

async function checkPassword(
  context: Context,
  strategy: StrategyName,
  username: string,
): Promise<Account> {
  const guess = {
    keys: await keysFor(context, username),
    subject: named(username),
    isScript: true,
  };
  const id = await checkGuess(context, strategy, guess);
  if (!id) throw refusal('bad_credentials', wrongPassword(context));
  return accountInGoodStanding(context, id, 401);
}

async function tokensFor(
  forum: Forum,
  { memberId, deviceId, refreshToken }: ApiLogin,
): Promise<Tokens> {
  return {
    accessToken: await signAccessToken(forum, memberId, deviceId),
    refreshToken,
    expiresIn: ACCESS_TOKEN_SECONDS,
  };
}

async function admit(
  context: Context,
  account: Account,
  code?: string,
  claim?: (tx: Transaction) => Promise<boolean>,
): Promise<Tokens> {
  const { forum, viewer, request } = context;
  if (account.hasSecondFactor) {
    if (!code)
      throw refusal(
        'second_factor_required',
        say('This account has two-factor authentication. Send its code too.'),
      );
    if (!(await checkSecondFactor(context, account.id, code, claim)))
      throw refusal('bad_second_factor', WRONG_CODE);
  }
  refuseUnfit(context, account);
  return tokensFor(
    forum,
    await addApiLogin(forum, viewer, account, request.get('User-Agent') ?? ''),
  );
}

export async function logInByPassword(
  context: Context,
  username: string,
  secondFactor?: string,
): Promise<Tokens> {
  return admit(context, await checkPassword(context, 'password', username), secondFactor);
}

export async function logInByCode(
  context: Context,
  ticket: string,
  secondFactor?: string,
): Promise<Tokens> {
  const id = await checkGuess(context, 'code');
  if (!id) throw refusal('bad_credentials', WRONG_SENT_CODE);
  const account = await accountInGoodStanding(context, id, 401);
  return admit(context, account, secondFactor, (tx) => endLoginCode(tx, ticket));
}

export async function refresh(context: Context, refreshToken: string): Promise<Tokens> {
  const { forum, viewer } = context;
  const login = await rotateApiLogin(forum, viewer, refreshToken, (account) =>
    refuseUnfit(context, account),
  );
  if (!login) throw badToken();
  return tokensFor(forum, login);
}

async function byPassword(context: Context): Promise<Caller> {
  const { forum, request } = context;
  // A browser that has been given the password sends it with other sites' requests too.
  if (
    request.method !== 'GET' &&
    isCrossSite(request, forum.config) &&
    !forum.config.corsOrigins.includes(request.get('Origin') ?? '')
  )
    throw forbidden(say('This request was sent from another site, so nothing was changed.'));
  const account = await checkPassword(context, 'basic', basicCredentials(request).username);
  if (account.hasSecondFactor)
    throw refusal(
      'second_factor_required',
      say('An account with two-factor authentication cannot use Basic. Use a personal token.'),
    );
  refuseUnfit(context, account);
  await recordBasicLogin(forum, context.viewer, account);
  return { account, canWrite: true };
}

async function byAccessToken({ forum }: Context, token: string): Promise<Caller> {
  const claims = await readAccessToken(forum, token);
  if (claims === 'expired') throw refusal('token_expired', say('That token has expired.'));
  const account =
    claims &&
    (await findAccount(forum.db.read, {
      id: claims.memberId,
      devices: { some: { id: claims.deviceId } },
    }));
  if (!account) throw badToken();
  await refuseInactive(forum, account, 401);
  return { account, canWrite: true, deviceId: claims.deviceId };
}

async function byPersonalToken({ forum }: Context, secret: string): Promise<Caller> {
  const token = await usePersonalToken(forum, secret);
  if (token === 'expired') throw refusal('token_expired', say('That token has expired.'));
  const account = token && (await findAccount(forum.db.read, { id: token.memberId }));
  if (!account) throw badToken();
  await refuseInactive(forum, account, 401);
  return { account, canWrite: token.canWrite };
}

function callerOf(context: Context, scheme: string, value: string): Promise<Caller> {
  if (scheme === 'basic') return byPassword(context);
  if (scheme !== 'bearer')
    throw refusal('bad_credentials', say('Authorization must start with Bearer or Basic.'));
  return value.startsWith(PERSONAL_PREFIX)
    ? byPersonalToken(context, value)
    : byAccessToken(context, value);
}

/** Wrong credentials are refused even where a guest could read, so that a script notices. */
export async function authenticate(context: Context): Promise<Caller | undefined> {
  const header = authorizationOf(context.request);
  if (!header) return undefined;
  const caller = await callerOf(context, header.scheme, header.value);
  refuseUnfit(context, caller.account);
  return caller;
}

/** The refresh token is tried first, since the access token beside it may have expired. */
export async function logOutByToken(context: Context, refreshToken?: string): Promise<void> {
  const { forum, viewer } = context;
  if (refreshToken && (await endApiLogin(forum, viewer, refreshToken))) return;
  const caller = await authenticate(context);
  if (!caller)
    throw refreshToken ? badToken() : new Refusal(401, say('This needs a token or a login.'));
  if (!caller.deviceId)
    throw new Refusal(
      409,
      say('Only an access token can log out. Revoke a personal token in your preferences.'),
    );
  await logOut(forum, { ...viewer, member: caller.account, deviceId: caller.deviceId });
}
