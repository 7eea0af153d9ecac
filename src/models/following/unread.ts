import { memberOf, type Viewer } from '../../access/viewer.js';
import { listedThreadsSql, PUBLIC_POST, visiblePosts } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { noSql, sql } from '../../db/database.js';
import { type Cursor, type Slice, sliced, type SliceQuery } from '../core/cursors.js';
import type { Forum } from '../core/forum.js';
import { type Paged, pagedWithoutTotal } from '../core/paging.js';
import { cursorOf, type ThreadRow, withParticipants } from '../threads/listing.js';
import type { Thread } from '../threads/summary.js';
import { marksOf, readAllAt, readThrough } from './read-marks.js';
import { categoryMarksOf, watchOf } from './watching.js';

export type Marked<T> = T & { unread?: 'new' | 'unread' };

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
  const threads = await forum.db.read.$queryRaw<Marked<Thread>[]>`
    SELECT t.*, CASE WHEN m."readAt" IS NULL THEN 'new' ELSE 'unread' END AS "unread" FROM "Thread" t
    LEFT JOIN "ThreadMark" m ON m."threadId" = t."id" AND m."memberId" = ${member.id}
    LEFT JOIN "CategoryMark" c ON c."categoryId" = t."categoryId" AND c."memberId" = ${member.id}
    WHERE ${listedThreadsSql(viewer)} AND t."lastPostAt" > ${readAllAt(member)} ${older}
      AND (m."readAt" IS NULL OR m."readAt" < t."lastPostAt") AND COALESCE(m."watch", c."watch", '') <> 'muted'
    ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT ${take} OFFSET ${skip}`;
  return withParticipants(forum, threads);
}

export function listUnread(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<Marked<ThreadRow>>, 'total'>> {
  return pagedWithoutTotal(page, (window) => unreadThreads(forum, viewer, window));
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
