import { loginBlockOf, isIndefinite } from '../access/standing.js';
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
  { forum, viewer }: Context,
  account: Account,
): { bar: string; code: string; reason: Message } | undefined {
  const bar = loginBlockOf(account, forum.now());
  if (bar !== 'suspended')
    return bar && { bar, code: `account_${bar}`, reason: say(REFUSALS[bar]) };
  const { lockedUntil, lockReason: reason } = account;
  const time =
    lockedUntil && !isIndefinite(lockedUntil) && datesIn(viewer.locale).exact(lockedUntil);
  return {
    bar,
    code: 'account_locked',
    reason: time
      ? say('This account is suspended until {time}. Reason: {reason}', { time, reason })
      : say('This account is suspended until further notice. Reason: {reason}', { reason }),
  };
}
