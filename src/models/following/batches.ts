// A read mark is two dates: a member has read a thread's posts between them. That holds while posts come into
// sight in the order of their dates. Those that break the order, by being approved, merged in, or removed
// and perhaps restored, form a batch with read marks of its own. A batch's name tells how it came about,
// such as `/merge7/removal12`, and that of a thread's ordinary posts is empty.

import type { Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { insert, update, updateRow } from '../../db/rows.js';
import { p, pick, select, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';

const r = table('ReadMark', 'r');

/** Where a mark begins that has no unread post before it. */
export const THE_START = new Date(0);

/** Gives these posts batches of their own, in which each member has read what they had read before. */
export async function startReadBatch(
  tx: Transaction,
  postIds: number[],
  reason: string,
): Promise<void> {
  const suffix = sql`CAST(${`/${reason}`} AS TEXT)`;
  const old = select(pick(p, 'threadId', 'batch'), { firstAt: sql`MIN(${p.createdAt})` })`
    FROM ${p} WHERE ${isIn(p.id, postIds)} GROUP BY 1, 2`.as('old');
  const marks = select(pick(r, 'threadId', 'memberId', 'readFrom', 'readAt'), {
    batch: sql<string>`${r.batch} || ${suffix}`,
  })`
    FROM ${old} JOIN ${r} ON ${r.threadId} = ${old.threadId} AND ${r.batch} = ${old.batch} WHERE ${r.readAt} >= ${old.firstAt}`;
  await tx.execute(sql`${insert(table('ReadMark'), marks)} ON CONFLICT DO NOTHING`);
  await tx.execute(
    sql`${update(p, { batch: sql`${p.batch} || ${suffix}` })} WHERE ${isIn(p.id, postIds)}`,
  );
}

/** Call before the posts move. A batch that the other thread has already came with an earlier step of the same move. */
export async function carryReadMarks(
  tx: Transaction,
  postIds: number[],
  fromId: number,
  toId: number,
): Promise<void> {
  const batches = await tx.rows(
    select({ batch: p.batch })`FROM ${p} WHERE ${isIn(p.id, postIds)} GROUP BY 1
      HAVING NOT EXISTS (SELECT 1 FROM ${r} WHERE ${r.threadId} = ${toId} AND ${r.batch} = ${p.batch})`,
  );
  const marks = select(pick(r, 'memberId', 'batch', 'readFrom', 'readAt'), {
    threadId: sql<number>`CAST(${toId} AS INTEGER)`,
  })`
    FROM ${r} WHERE ${r.threadId} = ${fromId} AND ${isIn(
      r.batch,
      batches.map(({ batch }) => batch),
    )}`;
  await tx.execute(insert(table('ReadMark'), marks));
}

/** Whether the post had been public when it was held. */
export const wasPublicBeforeHold = ({ batch }: { batch: string }): boolean =>
  batch.includes('/hold');

/** Call before posts are hidden or revealed anew. Whoever marked all as read during the last time has still not seen them. */
export async function keepHiddenPeriods(
  tx: Transaction,
  where: Prisma.PostWhereInput,
): Promise<void> {
  const posts = await tx.post.findMany({
    where: { AND: [where, PUBLIC_POST], revealedAt: { not: null } },
    select: { id: true },
  });
  const ids = posts.map(({ id }) => id);
  const periods = select(pick(p, 'hiddenAt', 'revealedFromId'), {
    postId: p.id,
    revealedAt: sql<Date>`${p.revealedAt}`,
  })`
    FROM ${p} WHERE ${isIn(p.id, ids)}`;
  await tx.execute(sql`${insert(table('HiddenPeriod'), periods)} ON CONFLICT DO NOTHING`);
}

/** Call before posts are removed, held or moved out of sight. One that is hidden already has been out of sight since then. */
export async function recordHiding(
  forum: Forum,
  tx: Transaction,
  where: Prisma.PostWhereInput,
): Promise<void> {
  await keepHiddenPeriods(tx, where);
  await tx.post.updateMany({
    where: { AND: [where, PUBLIC_POST] },
    data: { hiddenAt: forum.now() },
  });
}

/** An approved post is new to everyone but whoever approved it, however far they have read, unless they saw it before it was held. */
export async function revealApproved(
  forum: Forum,
  tx: Transaction,
  { member }: Viewer,
  { id, threadId, createdAt, batch: before }: Prisma.PostModel,
): Promise<void> {
  if (wasPublicBeforeHold({ batch: before }))
    return updateRow(tx, 'Post', id, { revealedAt: forum.now(), revealedFromId: null });
  const batch = `/approval${id}`;
  await tx.post.updateMany({
    where: { id },
    data: { batch, hiddenAt: null, revealedAt: forum.now(), revealedFromId: null },
  });
  if (member)
    await tx.readMark.createMany({
      data: { threadId, memberId: member.id, batch, readFrom: THE_START, readAt: createdAt },
    });
}
