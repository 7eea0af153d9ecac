import { isIndefinite, loginBlockOf } from '../access/standing.js';
import type { Account } from '../access/viewer.js';
import { say, type Message } from '../base/message.js';
import type { Context } from '../web/context.js';
import { datesIn } from '../web/dates.js';

const REFUSALS = {
  disabled: 'This account has been disabled.',
  expired: 'This account has expired.',
  unapproved: 'This account is waiting for the staff to approve it.',
};

/** Why this account may not log in, in words for someone who has proved that it is theirs. */
export function explainLoginRefusal(
  { forum, viewer }: Pick<Context, 'forum' | 'viewer'>,
  account: Account,
): { state: string; code: string; reason: Message } | undefined {
  const state = loginBlockOf(account, forum.now());
  if (state === 'not in the directory')
    return {
      state,
      code: 'account_disabled',
      reason: say('This account is no longer in the directory.'),
    };
  if (state !== 'suspended')
    return state && { state, code: `account_${state}`, reason: say(REFUSALS[state]) };
  const { suspendedUntil, suspensionReason: reason } = account;
  const time =
    suspendedUntil && !isIndefinite(suspendedUntil) && datesIn(viewer.locale).exact(suspendedUntil);
  return {
    state,
    code: 'account_locked',
    reason: time
      ? say('This account is suspended until {time}. Reason: {reason}', { time, reason })
      : say('This account is suspended until further notice. Reason: {reason}', { reason }),
  };
}
