import { fold } from '../content/text.js';
import { digest, randomToken, sameSecret, sign } from '../digest.js';
import { addressKey } from '../models/logins/throttle.js';
import { named } from '../models/members/accounts.js';
import { DAY } from '../time.js';
import type { Context } from '../web/context.js';
import { readCookie, setCookie } from '../web/cookies.js';

// A browser that has logged in to an account keeps a signed mark of it. Its failures at that account
// are counted apart, so nothing that a stranger does can stand in its way.

const MOST_MARKS = 5;

const markFor = ({ forum }: Context, memberId: number, nonce: string): string =>
  `${nonce}.${sign(forum.config.secret, `browser:${memberId}:${nonce}`)}`;

const marksOf = (context: Context): string[] =>
  readCookie(context, 'browser')?.split('~').slice(0, MOST_MARKS) ?? [];

function ownMark(context: Context, memberId: number): string | undefined {
  return marksOf(context).find((mark) =>
    sameSecret(mark, markFor(context, memberId, mark.split('.')[0] ?? '')),
  );
}

export function markBrowser(context: Context, memberId: number): void {
  const mark = ownMark(context, memberId) ?? markFor(context, memberId, randomToken().slice(0, 16));
  setCookie(
    context,
    'browser',
    [...new Set([mark, ...marksOf(context)])].slice(0, MOST_MARKS).join('~'),
    365 * DAY,
  );
}

/** The counters for a password tried with this name, whether or not anyone has it. */
export async function keysFor(context: Context, username: string): Promise<string[]> {
  const member = await context.forum.db.read.member.findUnique({
    where: named(username),
    select: { id: true },
  });
  const mark = ownMark(context, member?.id ?? 0);
  return mark
    ? [`browser:${digest(mark)}`]
    : [addressKey(context.viewer), `name:${digest(fold(username).replace(/^@/, ''))}`];
}
