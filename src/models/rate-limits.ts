import ipaddr from 'ipaddr.js';
import type { Viewer } from '../access/viewer.js';
import { say } from '../base/message.js';
import { Refusal, tryLater } from '../base/refusal.js';
import { after, MINUTE, SECOND } from '../base/time.js';
import { RATES } from '../config/limits.js';
import type { UnlockedWriter } from '../db/database.js';
import { insert, onConflict } from '../db/rows.js';
import { pick, returning, table } from '../db/select.js';
import { sql } from '../db/sql.js';
import type { Forum } from './forum.js';

export type Rate = keyof typeof RATES;

/** One subscriber has a whole IPv6 /64 to pick addresses from. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address.slice(0, 64);
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}

/**
 * Counts one use. Returns 0 if it is allowed, else the milliseconds until it will be. It is one
 * statement, so it needs no lock; inside a transaction, an action that fails is not counted.
 */
export async function tryRateLimit(
  forum: Forum,
  db: UnlockedWriter,
  who: Viewer | string,
  rate: Rate,
): Promise<number> {
  if (!forum.config.rateLimits) return 0;
  const [{ times, minutes }, now] = [RATES[rate], forum.now()];
  const key = `${rate}:${typeof who === 'string' ? who : (who.member?.id ?? networkOf(who.address))}`;
  const r = table('RateLimit');
  const isRunning = sql`${r.expire} > ${now}`;
  const counting = sql`${insert(r, [{ key, points: 1, expire: after(now, minutes * MINUTE) }])}
    ${onConflict(r, ['key'], (excluded) => ({
      points: sql`CASE WHEN ${isRunning} THEN ${r.points} + 1 ELSE 1 END`,
      expire: sql`CASE WHEN ${isRunning} THEN ${r.expire} ELSE ${excluded.expire} END`,
    }))}`;
  const [row] = await db.rows(returning(counting, pick(r, 'points', 'expire')));
  return row && row.points > times ? Number(row.expire) - now.getTime() : 0;
}

export function tooOften(wait: number): Refusal {
  const seconds = Math.ceil(wait / SECOND);
  const reason =
    seconds < 50
      ? say('That is too often. Try again in {count, plural, one {# second} other {# seconds}}.', {
          count: seconds,
        })
      : say('That is too often. Try again in {count, plural, one {# minute} other {# minutes}}.', {
          count: Math.ceil(wait / MINUTE),
        });
  return tryLater(reason, wait);
}

/** Counts one use, or refuses it. */
export async function consumeRateLimit(
  forum: Forum,
  db: UnlockedWriter,
  who: Viewer | string,
  rate: Rate,
): Promise<void> {
  const wait = await tryRateLimit(forum, db, who, rate);
  if (wait) throw tooOften(wait);
}

/** The same before costly work, outside its transaction, so that attempts which go on to fail count too. */
export function consumeRateLimitUpFront(forum: Forum, viewer: Viewer, rate: Rate): Promise<void> {
  return forum.db.writeWithoutLock((db) => consumeRateLimit(forum, db, viewer, rate));
}
