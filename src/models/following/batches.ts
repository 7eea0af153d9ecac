// A read mark is a date: a member has read a thread's posts up to it. That holds while posts come into
// sight in the order of their dates. Those that break the order, by being approved, merged in, or removed
// and perhaps restored, form a batch with read marks of its own. A batch's name tells how it came about,
// such as `/merge7/removal12`, and that of a thread's ordinary posts is empty.

import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Viewer } from '../../access/viewer.js';
import { sql, type Prisma, type Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import type { Forum } from '../core/forum.js';
import { currentSite } from '../site/site.js';

/** Where a mark begins that has no unread post before it. */
export const THE_START = new Date(0);

/** Gives these posts batches of their own, in which each member has read what they had read before. */
export async function setApart(tx: Transaction, postIds: number[], reason: string): Promise<void> {
  const suffix = sql`CAST(${`/${reason}`} AS TEXT)`;
  await tx.$executeRaw`
    INSERT INTO "ReadMark" ("threadId", "memberId", "batch", "readFrom", "readAt")
    SELECT r."threadId", r."memberId", r."batch" || ${suffix}, r."readFrom", r."readAt"
    FROM (
      SELECT "threadId", "batch", MIN("createdAt") AS "firstAt" FROM "Post" WHERE "id" IN (${postIds}) GROUP BY 1, 2
    ) old JOIN "ReadMark" r ON r."threadId" = old."threadId" AND r."batch" = old."batch"
    WHERE r."readAt" >= old."firstAt"`;
  await tx.$executeRaw`UPDATE "Post" SET "batch" = "batch" || ${suffix} WHERE "id" IN (${postIds})`;
}

/** Call before the posts move. Their batches must be new to the other thread. */
export async function carryReadMarks(
  tx: Transaction,
  postIds: number[],
  fromId: number,
  toId: number,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ReadMark" ("threadId", "memberId", "batch", "readFrom", "readAt")
    SELECT CAST(${toId} AS INTEGER), "memberId", "batch", "readFrom", "readAt" FROM "ReadMark"
    WHERE "threadId" = ${fromId} AND "batch" IN (SELECT "batch" FROM "Post" WHERE "id" IN (${postIds}))`;
}

/** An approved post is new to everyone but whoever approved it, however far they have read, unless they saw it before it was held. */
export async function revealApproved(
  forum: Forum,
  tx: Transaction,
  { member }: Viewer,
  { id, threadId, createdAt, batch: before }: Prisma.PostModel,
): Promise<void> {
  if (before.includes('/hold'))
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

/** Call before posts move to another category. They are new to those who could not read the one that they leave. */
export async function noteChangeOfSight(
  forum: Forum,
  tx: Transaction,
  where: Prisma.PostWhereInput,
  { from, to }: { from: number; to: number },
): Promise<void> {
  const site = await currentSite(forum, tx);
  const readsOnly = (roleId: number, one: number, other: number) => {
    const { read } = rightsOf(site, [roleId]).categories;
    return read.includes(one) && !read.includes(other);
  };
  if (readsOnly(ROLE.USER, from, to))
    await tx.post.updateMany({
      where: { AND: [where, { removalId: null }] },
      data: { hiddenAt: forum.now() },
    });
  else if (site.roles.some(({ id }) => readsOnly(id, to, from)))
    await tx.post.updateMany({ where, data: { revealedAt: forum.now(), revealedFromId: from } });
}
