import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { listedThreadsSql, PUBLIC_POST, visiblePosts } from '../../access/visibility.js';
import { noSql, sql, sqlList, type Prisma } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';
import { sliced, type Cursor, type Slice, type SliceQuery } from '../cursors.js';
import { uncounted, type Paged } from '../paging.js';
import type { Post } from '../posts/reading.js';
import { cursorOf, withParticipants, type ThreadRow } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import { categoryMarksOf, categoryWatch, watchOf } from './watching.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const PATIENCE = 200;

export const clearanceForm = z.object({
  until: z.preprocess(
    (text) => (typeof text === 'string' ? new Date(text) : text),
    z.date('Choose one.').min(new Date(0), 'Choose one.').optional(),
  ),
});

export type Marked<T> = T & { unread?: 'new' | 'unread' };

export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** What is older than a member counts as read, but no message does until they have seen it. */
function readThrough(member: Account, thread: Thread, mark?: { readAt: Date | null } | null): Date {
  const floor = thread.categoryId === null ? new Date(0) : readAllAt(member);
  return mark?.readAt && mark.readAt > floor ? mark.readAt : floor;
}

function marksOf(
  forum: Forum,
  memberId: number,
  threads: Thread[],
): Promise<Prisma.ThreadMarkModel[]> {
  return forum.db.read
    .$queryRaw`SELECT * FROM "ThreadMark" WHERE "memberId" = ${memberId} AND "threadId" IN (${sqlList(threads.map(({ id }) => id))})`;
}

export async function withUnread<T extends Thread>(
  forum: Forum,
  { member }: Viewer,
  threads: T[],
): Promise<Marked<T>[]> {
  const recent = member
    ? threads.filter((thread) => thread.lastPostAt > readThrough(member, thread))
    : [];
  if (!member || recent.length === 0) return threads;
  const [marks, categories] = [
    await marksOf(forum, member.id, recent),
    await categoryMarksOf(forum, member.id),
  ];
  return threads.map((thread) => {
    const mark = marks.find(({ threadId }) => threadId === thread.id);
    const isMuted =
      watchOf(
        mark,
        categories.find(({ categoryId }) => categoryId === thread.categoryId),
      ) === 'muted';
    if (isMuted || thread.lastPostAt <= readThrough(member, thread, mark)) return thread;
    return { ...thread, unread: mark?.readAt ? 'unread' : 'new' };
  });
}

/** Notes that these posts have been seen, writing only if that is news. Returns how the thread is watched. */
export async function noteReading(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  posts: Post[],
): Promise<string | undefined> {
  const { member } = viewer;
  if (!member) return undefined;
  const [mark] = await marksOf(forum, member.id, [thread]);
  const readAt =
    posts.findLast(({ held, removalId }) => !held && !removalId)?.createdAt ?? new Date(0);
  const settled = sql`"memberId" = ${member.id} AND "isRead" = FALSE AND EXISTS (
    SELECT 1 FROM "Post" p WHERE p."id" = "postId" AND p."threadId" = ${thread.id} AND p."createdAt" <= ${readAt})`;
  const isFurther = readAt > readThrough(member, thread, mark);
  if (
    isFurther ||
    (
      await forum.db.read.$queryRaw<
        unknown[]
      >`SELECT 1 FROM "Notification" WHERE ${settled} LIMIT 1`
    ).length > 0
  ) {
    const stored = forum.db.writeUnseen(async (tx) => {
      if (isFurther)
        await tx.$executeRaw`INSERT INTO "ThreadMark" ("memberId", "threadId", "readAt") VALUES (${member.id}, ${thread.id}, ${readAt})
          ON CONFLICT ("memberId", "threadId") DO UPDATE SET "readAt" = excluded."readAt"`;
      await tx.$executeRaw`UPDATE "Notification" SET "isRead" = TRUE WHERE ${settled}`;
    });
    await Promise.race([
      stored.catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
      sleep(PATIENCE, undefined, { ref: false }),
    ]);
  }
  if (thread.categoryId === null) return mark?.watch === 'muted' ? 'muted' : 'watching';
  return watchOf(
    mark,
    mark?.watch ? undefined : await categoryWatch(forum, viewer, thread.categoryId),
  );
}

/** Once all is read, the last post. */
export async function firstUnread(forum: Forum, viewer: Viewer, thread: Thread): Promise<number> {
  const member = memberOf(viewer);
  const since = readThrough(member, thread, (await marksOf(forum, member.id, [thread]))[0]);
  const post = await forum.db.read.post.findFirst({
    where: {
      threadId: thread.id,
      createdAt: { gt: since },
      ...PUBLIC_POST,
      ...visiblePosts(viewer),
    },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    select: { id: true },
  });
  return found(post?.id ?? thread.lastPostId);
}

async function unreadThreads(
  forum: Forum,
  viewer: Viewer,
  { skip = 0, take, after }: { skip?: number; take: number; after?: Cursor },
): Promise<Marked<ThreadRow>[]> {
  const member = memberOf(viewer);
  const older = after
    ? sql`AND (t."lastPostAt", t."id") < (${new Date(after.time ?? 0)}, ${after.id})`
    : noSql;
  const threads = await forum.db.read.$queryRaw<Thread[]>`
    SELECT t.* FROM "Thread" t
    LEFT JOIN "ThreadMark" m ON m."threadId" = t."id" AND m."memberId" = ${member.id}
    LEFT JOIN "CategoryMark" c ON c."categoryId" = t."categoryId" AND c."memberId" = ${member.id}
    WHERE ${listedThreadsSql(viewer)} AND t."lastPostAt" > ${readAllAt(member)} ${older}
      AND (m."readAt" IS NULL OR m."readAt" < t."lastPostAt") AND COALESCE(m."watch", c."watch", '') <> 'muted'
    ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT ${take} OFFSET ${skip}`;
  return withUnread(forum, viewer, await withParticipants(forum, threads));
}

export function listUnread(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<Marked<ThreadRow>>, 'total'>> {
  return uncounted(page, (window) => unreadThreads(forum, viewer, window));
}

export function sliceUnread(
  forum: Forum,
  viewer: Viewer,
  query: SliceQuery,
): Promise<Slice<ThreadRow>> {
  return sliced(
    query,
    (take) => unreadThreads(forum, viewer, { take, after: query.after }),
    cursorOf,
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
