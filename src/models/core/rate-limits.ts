import ipaddr from 'ipaddr.js';
import { RateLimiterPrisma, RateLimiterRes } from 'rate-limiter-flexible';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { MINUTE, SECOND } from '../../base/time.js';
import { RATES } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from './forum.js';

export type Rate = keyof typeof RATES;

/** One subscriber has a whole IPv6 /64 to pick addresses from. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address.slice(0, 64);
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}

/** The limiter works inside our transaction, so an action that fails is not counted. */
function limiter(tx: Transaction, rate: Rate): RateLimiterPrisma {
  const { times, minutes } = RATES[rate];
  return new RateLimiterPrisma({
    storeClient: tx,
    tableName: 'rateLimit',
    keyPrefix: rate,
    points: times,
    duration: minutes * 60,
    clearExpiredByTimeout: false,
  });
}

/** Counts one use. Returns 0 if it is allowed, else the milliseconds until it will be. */
export async function tryRateLimit(
  forum: Forum,
  tx: Transaction,
  who: Viewer | string,
  rate: Rate,
): Promise<number> {
  if (!forum.config.rateLimits) return 0;
  try {
    await limiter(tx, rate).consume(
      typeof who === 'string' ? who : (who.member?.id ?? networkOf(who.address)),
    );
    return 0;
  } catch (error) {
    if (error instanceof RateLimiterRes) return Math.max(1, error.msBeforeNext);
    throw error;
  }
}

export function tooOften(wait: number): Refusal {
  const seconds = Math.ceil(wait / SECOND);
  const reason =
    seconds < 50
      ? say(
          'That is too often. Try again in {count} second.|That is too often. Try again in {count} seconds.',
          { count: seconds },
        )
      : say(
          'That is too often. Try again in {count} minute.|That is too often. Try again in {count} minutes.',
          { count: Math.ceil(wait / MINUTE) },
        );
  return new Refusal(429, reason, { retryAfterSeconds: seconds });
}

/** Counts one use, or refuses it. */
export async function consumeRateLimit(
  forum: Forum,
  tx: Transaction,
  who: Viewer | string,
  rate: Rate,
): Promise<void> {
  const wait = await tryRateLimit(forum, tx, who, rate);
  if (wait) throw tooOften(wait);
}

/** The same before costly work, in a transaction of its own, so that attempts which go on to fail count too. */
export function consumeRateLimitUpFront(forum: Forum, viewer: Viewer, rate: Rate): Promise<void> {
  return forum.db.writeUnseen((tx) => consumeRateLimit(forum, tx, viewer, rate));
}
