import { digest } from '../../base/digest.js';
import { after, DAY, HOUR } from '../../base/time.js';
import type { Prisma, UnlockedWriter } from '../../db/database.js';
import { prepared } from '../../db/prepared.js';
import { insert, onConflict } from '../../db/rows.js';
import { select, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { noteUse } from './last-use.js';

const MEMBER_IDLE_LIMIT = DAY;
/** A guest's session is stored only between the steps of logging in or registering, or for a notice. */
const GUEST_IDLE_LIMIT = 2 * HOUR;
export const ABSOLUTE_LIMIT = 7 * DAY;
export const MOST_GUEST_SESSIONS = 5000;

/** What a member's session knows of its login. Times are in milliseconds, as it is kept as JSON. */
export interface Login {
  id: number;
  deviceId: number;
  freshUntil: number;
  endsAt: number;
}

type Limited = Pick<Prisma.SessionModel, 'deviceId' | 'endsAt'>;

function renewal(forum: Forum, { deviceId, endsAt }: Limited): { usedAt: Date; expiresAt: Date } {
  const usedAt = forum.now();
  const idleAt = after(usedAt, deviceId ? MEMBER_IDLE_LIMIT : GUEST_IDLE_LIMIT);
  return { usedAt, expiresAt: idleAt < endsAt ? idleAt : endsAt };
}

async function makeRoomForGuest(db: UnlockedWriter, now: Date): Promise<void> {
  const [surplus] = await db.session.findMany({
    where: { deviceId: null, expiresAt: { gt: now } },
    orderBy: { expiresAt: 'desc' },
    select: { expiresAt: true },
    skip: MOST_GUEST_SESSIONS - 1,
    take: 1,
  });
  await db.session.deleteMany({
    where: { deviceId: null, expiresAt: { lte: surplus?.expiresAt ?? now } },
  });
}

const s = table('Session');

const sessionsWith = prepared(
  ({ ids }: { ids: Sql<string[]> }) => select(s)`FROM ${s} WHERE ${isIn(s.id, ids)}`,
);
const withIds = (ids: string[]) => sessionsWith({ ids });

/** Returns a live session's data, and keeps the session alive. */
export async function useSession(forum: Forum, sid: string): Promise<string | null> {
  const where = { id: digest(sid) };
  const session = (await forum.db.read.sharedRows(withIds, where.id)).find(
    ({ id }) => id === where.id,
  );
  if (!session || session.expiresAt <= forum.now()) return null;
  noteUse(forum, session.usedAt, async (db) => {
    const data = renewal(forum, session);
    await db.session.updateMany({ where, data });
    await db.device.updateMany({
      where: { id: session.deviceId ?? 0 },
      data: { usedAt: data.usedAt },
    });
  });
  return session.data;
}

/** Those of these that have not ended. Asking does not keep them alive. */
export async function liveSessions(forum: Forum, sids: string[]): Promise<Set<string>> {
  const byDigest = new Map([...new Set(sids)].map((sid) => [digest(sid), sid]));
  const rows = await forum.db.read.rows(select({ id: s.id })`FROM ${s}
    WHERE ${isIn(s.id, [...byDigest.keys()])} AND ${s.expiresAt} > ${forum.now()}`);
  return new Set(rows.flatMap(({ id }) => byDigest.get(id) ?? []));
}

export async function createSession(
  forum: Forum,
  sid: string,
  data: string,
  login?: Login,
): Promise<void> {
  const limits = {
    deviceId: login?.deviceId ?? null,
    endsAt: login ? new Date(login.endsAt) : after(forum.now(), ABSOLUTE_LIMIT),
  };
  const session = { id: digest(sid), data, ...limits, ...renewal(forum, limits) };
  if (login) {
    // Under the lock, or it could slip past a revocation that is under way.
    await forum.db.write(async (tx) => {
      if (await tx.device.count({ where: { id: login.deviceId } }))
        await tx.session.createMany({ data: session });
    });
  } else {
    await forum.db.writeWithoutLock(async (db) => {
      await makeRoomForGuest(db, forum.now());
      // Two requests of one browser can each be the first to store its session.
      await db.execute(sql`${insert(s, [session])} ${onConflict(s, ['id'], () => ({ data }))}`);
    });
  }
}

/** Never inserts, so a request still in flight cannot bring back a session that has ended. */
export async function updateSession(forum: Forum, sid: string, data: string): Promise<void> {
  await forum.db.writeWithoutLock((db) =>
    db.session.updateMany({ where: { id: digest(sid) }, data: { data } }),
  );
}

export async function endSession(forum: Forum, sid: string): Promise<void> {
  await forum.db.writeWithoutLock((db) => db.session.deleteMany({ where: { id: digest(sid) } }));
}
