import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { isPublic } from '../../access/policies.js';
import { type Account, memberOf, type Viewer } from '../../access/viewer.js';
import { type Prisma, sql, sqlList } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import type { Thread } from '../threads/summary.js';
import { categoryWatch, watchOf } from './watching.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const LONGEST_WAIT_MS = 200;

export const clearanceForm = z.object({
  until: z.preprocess(
    (text) => (typeof text === 'string' ? new Date(text) : text),
    z.date('Choose one.').min(new Date(0), 'Choose one.').optional(),
  ),
});

export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** What is older than a member counts as read, but no message does until they have seen it. */
export function readThrough(
  member: Account,
  thread: Thread,
  mark?: { readAt: Date | null } | null,
): Date {
  const floor = thread.categoryId === null ? new Date(0) : readAllAt(member);
  return mark?.readAt && mark.readAt > floor ? mark.readAt : floor;
}

export function marksOf(
  forum: Forum,
  memberId: number,
  threads: Thread[],
): Promise<Prisma.ThreadMarkModel[]> {
  return forum.db.read
    .$queryRaw`SELECT * FROM "ThreadMark" WHERE "memberId" = ${memberId} AND "threadId" IN (${sqlList(threads.map(({ id }) => id))})`;
}

/** Notes that these posts have been seen, writing only if that is news. Returns how the thread is watched. */
export async function noteReading(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  posts: Prisma.PostModel[],
): Promise<string | undefined> {
  const { member } = viewer;
  if (!member) return undefined;
  const [mark] = await marksOf(forum, member.id, [thread]);
  const readAt = posts.findLast(isPublic)?.createdAt ?? new Date(0);
  const settled = sql`"memberId" = ${member.id} AND "isRead" = FALSE AND EXISTS (
    SELECT 1 FROM "Post" p WHERE p."id" = "postId" AND p."threadId" = ${thread.id} AND p."createdAt" <= ${readAt})`;
  const isFurther = readAt > readThrough(member, thread, mark);
  const hasSettled = async () =>
    (
      await forum.db.read.$queryRaw<
        unknown[]
      >`SELECT 1 FROM "Notification" WHERE ${settled} LIMIT 1`
    ).length > 0;
  if (isFurther || (await hasSettled())) {
    const stored = forum.db.writeUnseen(async (tx) => {
      if (isFurther)
        await tx.$executeRaw`INSERT INTO "ThreadMark" ("memberId", "threadId", "readAt") VALUES (${member.id}, ${thread.id}, ${readAt})
          ON CONFLICT ("memberId", "threadId") DO UPDATE SET "readAt" = excluded."readAt"`;
      await tx.$executeRaw`UPDATE "Notification" SET "isRead" = TRUE WHERE ${settled}`;
    });
    await Promise.race([
      stored.catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
      sleep(LONGEST_WAIT_MS, undefined, { ref: false }),
    ]);
  }
  if (thread.categoryId === null) return mark?.watch === 'muted' ? 'muted' : 'watching';
  return watchOf(
    mark,
    mark?.watch ? undefined : await categoryWatch(forum, viewer, thread.categoryId),
  );
}

/** No mark is touched, so an earlier `until` undoes it. */
export async function markAllRead(
  forum: Forum,
  viewer: Viewer,
  until = forum.now(),
): Promise<void> {
  const data = { readAllAt: until < forum.now() ? until : forum.now() };
  await forum.db.writeUnseen((tx) =>
    tx.member.updateMany({ where: { id: memberOf(viewer).id }, data }),
  );
}
