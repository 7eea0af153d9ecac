import type { Transaction } from '../../db/database.js';
import { digest } from '../../digest.js';
import type { Forum } from '../../forum.js';
import type { Viewer } from '../../access/viewer.js';
import { record } from '../audit/recording.js';
import { after, DAY, HOUR, MINUTE } from '../../time.js';

const MEMBER_IDLE_LIMIT = 7 * DAY;
/** A guest has a session only for the token in a form. */
const GUEST_IDLE_LIMIT = 2 * HOUR;
export const MOST_GUEST_SESSIONS = 5000;
/** Reading pages writes to the database no more often than this. */
const TOUCH_INTERVAL = 5 * MINUTE;

export interface StoredSession {
  memberId: number | null;
  data: string;
}

/** How a member's session came about. */
export interface Login {
  member: { id: number; handle: string };
  address: string;
  method: string;
}

function lifetime(forum: Forum, memberId: number | null): { usedAt: Date; expiresAt: Date } {
  const usedAt = forum.now();
  return { usedAt, expiresAt: after(usedAt, memberId ? MEMBER_IDLE_LIMIT : GUEST_IDLE_LIMIT) };
}

async function makeRoom(tx: Transaction, now: Date): Promise<void> {
  const [surplus] = await tx.session.findMany({
    where: { memberId: null },
    orderBy: { expiresAt: 'desc' },
    select: { expiresAt: true },
    skip: MOST_GUEST_SESSIONS - 1,
    take: 1,
  });
  await tx.session.deleteMany({ where: { expiresAt: { lte: now } } });
  if (surplus)
    await tx.session.deleteMany({
      where: { memberId: null, expiresAt: { lte: surplus.expiresAt } },
    });
}

/** Returns a live session's data, and keeps the session alive. */
export async function useSession(forum: Forum, sid: string): Promise<string | null> {
  const where = { id: digest(sid) };
  const session = await forum.db.read.session.findUnique({ where });
  if (!session || session.expiresAt <= forum.now()) return null;
  if (after(session.usedAt, TOUCH_INTERVAL) < forum.now()) {
    forum.db
      .write((tx) => tx.session.updateMany({ where, data: lifetime(forum, session.memberId) }))
      .catch((error: unknown) => forum.log.warn({ err: error }, 'could not renew a session'));
  }
  return session.data;
}

export async function createSession(
  forum: Forum,
  sid: string,
  session: StoredSession,
  login?: Login,
): Promise<void> {
  await forum.db.write(async (tx) => {
    await makeRoom(tx, forum.now());
    if (login)
      await record(forum, tx, login, 'login', { memberId: login.member.id, detail: login.method });
    await tx.session.create({
      data: { id: digest(sid), ...session, ...lifetime(forum, session.memberId) },
    });
  });
}

/** Never inserts, so a request still in flight cannot bring back a session that has ended. */
export async function updateSession(
  forum: Forum,
  sid: string,
  session: StoredSession,
): Promise<void> {
  await forum.db.write((tx) =>
    tx.session.updateMany({
      where: { id: digest(sid) },
      data: { ...session, ...lifetime(forum, session.memberId) },
    }),
  );
}

export async function endSession(forum: Forum, sid: string): Promise<void> {
  await forum.db.write((tx) => tx.session.deleteMany({ where: { id: digest(sid) } }));
}

export async function logOut(forum: Forum, viewer: Viewer, sid: string): Promise<void> {
  await forum.db.write(async (tx) => {
    await tx.session.deleteMany({ where: { id: digest(sid) } });
    if (viewer.member) await record(forum, tx, viewer, 'logout', { memberId: viewer.member.id });
  });
}

/** Ends all of a member's sessions, or all but the one in use. */
export async function endSessionsOf(
  tx: Transaction,
  memberId: number,
  keptSid = '',
): Promise<void> {
  await tx.session.deleteMany({ where: { memberId, id: { not: digest(keptSid) } } });
}
