// A browser that has logged in to an account keeps a signed mark of it. What it does at that account
// is counted apart, so nothing that a stranger does can stand in its way.

import { randomToken, sameSecret, sign } from '../base/digest.js';
import { DAY } from '../base/time.js';
import { addressKey, browserKey, nameKey } from '../models/logins/throttle.js';
import { loggingInAs } from '../models/members/lookup.js';
import type { Context } from '../web/context.js';
import { readCookie, setCookie } from '../web/cookies.js';

const MOST_MARKS = 5;

const markFor = ({ forum }: Context, memberId: number, nonce: string): string =>
  `${memberId}.${nonce}.${sign(forum.config.secret, `browser:${memberId}:${nonce}`)}`;

/** By member id, the latest login first. */
function marksOf(context: Context): Map<number, string> {
  const marks = new Map<number, string>();
  for (const mark of readCookie(context, 'browser')?.split('~', MOST_MARKS) ?? []) {
    const [id, nonce = ''] = mark.split('.');
    if (sameSecret(mark, markFor(context, Number(id), nonce))) marks.set(Number(id), mark);
  }
  return marks;
}

export function knownMemberIds(context: Context): number[] {
  return [...marksOf(context).keys()];
}

export function markBrowser(context: Context, memberId: number): void {
  const marks = marksOf(context);
  const mark = marks.get(memberId) ?? markFor(context, memberId, randomToken().slice(0, 16));
  setCookie(
    context,
    'browser',
    [...new Set([mark, ...marks.values()])].slice(0, MOST_MARKS).join('~'),
    365 * DAY,
  );
}

/** The counter for a try that names nobody. Codes and passkeys have their own bounds on guessing. */
export function browserKeys(context: Context): string[] {
  const [latest] = marksOf(context);
  return [latest ? browserKey(...latest) : addressKey(context.viewer)];
}

/** The counters for a password tried with this name, whether or not anyone has it. */
export async function keysFor(context: Context, username: string): Promise<string[]> {
  const members = await context.forum.db.read.member.findMany({
    where: loggingInAs(username),
    select: { id: true },
  });
  // A browser known to one of two accounts must not be able to guess freely at the other.
  const id = members[0]?.id ?? 0;
  const mark = members.length === 1 && marksOf(context).get(id);
  return mark ? [browserKey(id, mark)] : [addressKey(context.viewer), nameKey(username)];
}
