import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { isPublic } from '../../access/policies.js';
import { type Account, memberOf, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { type Prisma, type Reader, sql } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import type { Thread } from '../threads/summary.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const LONGEST_WAIT_MS = 200;

export const clearanceForm = z.object({
  until: z.preprocess(
    (text) => (typeof text === 'string' ? new Date(text) : text),
    z.date('Choose one.').min(new Date(0), 'Choose one.').optional(),
  ),
});

/** What was in a member's sight before this counts as read, except for messages. */
export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** Whether this member has a mark that covers the post `p`. */
export function isMarkedReadSql(memberId: Prisma.Sql | number): Prisma.Sql {
  return sql`EXISTS (SELECT 1 FROM "ReadMark" mark WHERE mark."threadId" = p."threadId" AND mark."memberId" = ${memberId}
    AND mark."batch" = p."batch" AND mark."readAt" >= p."createdAt")`;
}

export type ShownPost = Pick<
  Prisma.PostModel,
  'authorId' | 'createdAt' | 'held' | 'removalId' | 'batch' | 'revealedAt'
>;

/** The marks that reading these posts, which are in order, would move. Most visits move none, and so write nothing. */
async function movedMarks(
  db: Reader,
  member: Account,
  thread: Thread,
  posts: ShownPost[],
): Promise<Map<string, Date>> {
  const floor = thread.categoryId === null ? -Infinity : readAllAt(member).getTime();
  const moved = new Map<string, Date>();
  for (const post of posts)
    if (
      isPublic(post) &&
      post.authorId !== member.id &&
      (post.revealedAt ?? post.createdAt).getTime() > floor
    )
      moved.set(post.batch, post.createdAt);
  if (moved.size === 0) return moved;
  const marks = await db.$queryRaw<{ batch: string; readAt: Date }[]>`
    SELECT "batch", "readAt" FROM "ReadMark" WHERE "threadId" = ${thread.id} AND "memberId" = ${member.id}`;
  for (const { batch, readAt } of marks)
    if (readAt >= (moved.get(batch) ?? readAt)) moved.delete(batch);
  return moved;
}

/** The unread notifications of these posts, and of those before them in their batches. */
async function settledNotifications(
  db: Reader,
  memberId: number,
  threadId: number,
  posts: ShownPost[],
): Promise<number[]> {
  const waiting = await db.$queryRaw<{ id: number; batch: string; createdAt: Date }[]>`
    SELECT n."id", p."batch", p."createdAt" FROM "Notification" n JOIN "Post" p ON p."id" = n."postId"
    WHERE n."memberId" = ${memberId} AND n."isRead" = FALSE AND p."threadId" = ${threadId}`;
  return waiting
    .filter(({ batch, createdAt }) =>
      posts.some((post) => isPublic(post) && post.batch === batch && post.createdAt >= createdAt),
    )
    .map(({ id }) => id);
}

/** Notes that these posts have been shown. */
export async function noteReading(
  forum: Forum,
  { member }: Viewer,
  thread: Thread,
  posts: ShownPost[],
): Promise<void> {
  if (!member) return;
  const marks = await movedMarks(forum.db.read, member, thread, posts);
  const settled = await settledNotifications(forum.db.read, member.id, thread.id, posts);
  if (marks.size + settled.length === 0) return;
  const stored = forum.db.writeWithoutLock(async (db) => {
    for (const [batch, readAt] of marks)
      await db.$executeRaw`INSERT INTO "ReadMark" ("threadId", "memberId", "batch", "readAt")
        VALUES (${thread.id}, ${member.id}, ${batch}, ${readAt})
        ON CONFLICT ("threadId", "memberId", "batch") DO UPDATE SET "readAt" = excluded."readAt"
        WHERE "ReadMark"."readAt" < excluded."readAt"`;
    if (settled.length > 0)
      await db.$executeRaw`UPDATE "Notification" SET "isRead" = TRUE WHERE "id" IN (${settled})`;
  });
  await Promise.race([
    stored.catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
    sleep(LONGEST_WAIT_MS, undefined, { ref: false }),
  ]);
}

/** For a script, which says how far it has read. */
export async function noteReadingUpTo(
  forum: Forum,
  viewer: Viewer,
  { thread, createdAt }: { thread: Thread; createdAt: Date },
): Promise<void> {
  const posts = await forum.db.read.post.findMany({
    where: { threadId: thread.id, createdAt: { lte: createdAt }, ...PUBLIC_POST },
    select: {
      authorId: true,
      createdAt: true,
      held: true,
      removalId: true,
      batch: true,
      revealedAt: true,
    },
    orderBy: { createdAt: 'asc' },
  });
  await noteReading(forum, viewer, thread, posts);
}

/** No mark is touched, so an earlier `until` undoes it. */
export async function markAllRead(
  forum: Forum,
  viewer: Viewer,
  until = forum.now(),
): Promise<void> {
  const readAt = until < forum.now() ? until : forum.now();
  await forum.db.writeWithoutLock(
    (db) =>
      db.$executeRaw`UPDATE "Member" SET "readAllAt" = ${readAt} WHERE "id" = ${memberOf(viewer).id}`,
  );
}
