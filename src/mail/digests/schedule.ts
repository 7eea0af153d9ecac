// When each member's digest is due, and queueing it then.

import { after, DAY, fromWallClock, toWallClock } from '../../base/time.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { insertInBatches, update } from '../../db/rows.js';
import { m, pick, select } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { restWhileBusy, runInBackground } from '../../models/background.js';
import type { Forum } from '../../models/forum.js';
import { settingsIn } from '../../models/site/site.js';

export const DIGESTS = ['none', 'daily', 'weekly'] as const;

/** What a queued digest holds. Times are in milliseconds. */
export interface QueuedDigest {
  memberId: number;
  since: number;
  until: number;
}

const MORNING = '07:00';
const MONDAY = 1;
const AT_ONCE = 100;

export const lengthOfDigest = (digest: string): number => (digest === 'weekly' ? 7 * DAY : DAY);

/** The next morning, or Monday morning, in that zone. */
export function nextDigestAt(digest: string, timeZone: string, now: Date): Date | null {
  if (digest === 'none') return null;
  for (let day = new Date(toWallClock(now, timeZone).slice(0, 10)); ; day = after(day, DAY)) {
    if (digest === 'weekly' && day.getUTCDay() !== MONDAY) continue;
    const morning = fromWallClock(`${day.toISOString().slice(0, 10)}T${MORNING}`, timeZone);
    if (morning > now) return morning;
  }
}

/** Call when a member's choice of digest, or their time zone, may have changed. */
export async function scheduleDigest(forum: Forum, tx: Transaction, id: number): Promise<void> {
  const { digest, timeZone } = await tx.member.findUniqueOrThrow({ where: { id } });
  const digestDueAt = nextDigestAt(
    digest,
    timeZone ?? (await settingsIn(tx)).timeZone,
    forum.now(),
  );
  await tx.member.update({ where: { id }, data: { digestDueAt } });
}

/** Call when the forum's time zone has changed. A digest that is due already still goes out. */
export async function rescheduleDigests(
  forum: Forum,
  tx: Transaction,
  zone: string,
): Promise<void> {
  const now = forum.now();
  for (const digest of DIGESTS)
    await tx.member.updateMany({
      where: { digest, timeZone: null, digestDueAt: { gt: now } },
      data: { digestDueAt: nextDigestAt(digest, zone, now) },
    });
}

type Due = Pick<Prisma.MemberModel, 'id' | 'email' | 'digest' | 'digestedAt' | 'timeZone'>;

function dueMembers(db: Reader, now: Date, most: number): Promise<Due[]> {
  return db.rows(select(pick(m, 'id', 'email', 'digest', 'digestedAt', 'timeZone'))`FROM ${m}
      WHERE ${m.digestDueAt} <= ${now} ORDER BY ${m.digestDueAt} LIMIT ${most}`);
}

/** Queues some, and moves their dates on in the same transaction. Returns whether there were any. */
export async function queueDigests(forum: Forum): Promise<boolean> {
  const now = forum.now();
  if ((await dueMembers(forum.db.read, now, 1)).length === 0) return false;
  await forum.db.write(async (tx) => {
    const settings = await settingsIn(tx);
    const alike = new Map<string, Due[]>();
    for (const member of await dueMembers(tx, now, AT_ONCE)) {
      const key = `${member.digest} ${member.timeZone ?? settings.timeZone}`;
      alike.set(key, [...(alike.get(key) ?? []), member]);
    }
    for (const [key, members] of alike) {
      const [digest = '', timeZone = ''] = key.split(' ');
      const next = nextDigestAt(digest, timeZone, now);
      const [until, length] = [now.getTime(), lengthOfDigest(digest)];
      const rows = members.flatMap(({ id, email, digestedAt }) => {
        const since = Math.max(digestedAt?.getTime() ?? until - length, until - 2 * length);
        const content = JSON.stringify({ memberId: id, since, until } satisfies QueuedDigest);
        return email
          ? {
              channel: 'digest',
              recipient: email,
              content,
              createdAt: now,
              dueAt: now,
              expiresAt: next,
            }
          : [];
      });
      await insertInBatches(tx, 'Outbox', rows);
      const ids = members.map(({ id }) => id);
      await tx.execute(
        sql`${update(m, { digestDueAt: next, digestedAt: now })} WHERE ${isIn(m.id, ids)}`,
      );
    }
  });
  return true;
}

export function runDigestSchedule(forum: Forum, signal: AbortSignal): Promise<void> {
  return runInBackground(forum, signal, async () => {
    const wasBusy = await queueDigests(forum);
    if (wasBusy) await restWhileBusy(20, signal);
    return wasBusy;
  });
}
