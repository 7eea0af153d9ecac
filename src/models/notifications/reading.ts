// Reading posts moves a member's read marks, and marks the notifications of those posts as read.

import { setTimeout as sleep } from 'node:timers/promises';
import { isPublic } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { inChunks } from '../../base/event-loop.js';
import { notFound } from '../../base/refusal.js';
import type { Prisma } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { update } from '../../db/rows.js';
import { p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { followingOf, type Following, type ShownPost } from '../following/progress.js';
import { readMarksFor } from '../following/read-marks.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';
import type { Kind } from './kinds/kind.js';
import { kindNamed, kindsThat } from './kinds/lookup.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const LONGEST_WAIT_MS = 200;
const MARKED_AT_ONCE = 1000;

const kindsSettledBy = (what: Kind['settledBy']) => ({
  in: kindsThat(({ settledBy }) => settledBy === what),
});

async function settle(
  { db }: Forum,
  viewer: Viewer,
  which: Prisma.NotificationWhereInput,
): Promise<number> {
  const where = { memberId: memberOf(viewer).id, ...which };
  const { count } = await db.writeWithoutLock(({ notification }) =>
    notification.updateMany({ where, data: { isRead: true } }),
  );
  return count;
}

function settledBy(posts: ShownPost[], { notifications }: Following): number[] {
  return notifications
    .filter(({ kind, postId, batch, at }) =>
      posts.some((post) =>
        kindNamed(kind).settledBy === 'later posts'
          ? post.batch === batch && post.createdAt >= at
          : post.id === postId,
      ),
    )
    .map(({ id }) => id);
}

/** For posts that have been shown. Returns how many unread ones the member has skipped to reach them. */
export async function markRead(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[],
  following: Following,
): Promise<number> {
  const posts = shown.filter(isPublic);
  const { statements, skipped } = await readMarksFor(forum, viewer, thread, posts, following);
  const [n, settled] = [table('Notification'), settledBy(posts, following)];
  if (settled.length > 0)
    statements.push(sql`${update(n, { isRead: true })} WHERE ${isIn(n.id, settled)}`);
  const store = async () => {
    for (const statement of statements) await forum.db.executeWithoutLock(statement);
  };
  if (statements.length > 0)
    await Promise.race([
      store().catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
      sleep(LONGEST_WAIT_MS, undefined, { ref: false }),
    ]);
  return skipped;
}

/** For a script, which says how far it has read, and for a member who skips the earlier posts. */
export async function markReadUpTo(
  forum: Forum,
  viewer: Viewer,
  { thread, createdAt }: { thread: Thread; createdAt: Date },
): Promise<void> {
  const db = forum.db.read;
  const columns = pick(p, 'id', 'authorId', 'createdAt', 'held', 'removalId', 'batch', 'likeCount');
  const all = await db.rows(select(columns)`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId}
    WHERE ${p.threadId} = ${thread.id} AND ${p.createdAt} <= ${createdAt} AND ${postMatches(visiblePosts(viewer))}
    ORDER BY ${p.createdAt}, ${p.id}`);
  for await (const posts of inChunks(all, MARKED_AT_ONCE))
    await markRead(forum, viewer, thread, posts, await followingOf(db, viewer, thread, posts));
}

/** Someone who replies to the mail of a post has looked, and is to hear of the next reply. */
export async function markReadByReplying(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  post?: ShownPost & { thread: Thread },
): Promise<void> {
  if (post?.thread.id === threadId) {
    const following = await followingOf(forum.db.read, viewer, post.thread, [post]);
    await markRead(forum, viewer, post.thread, [post], following);
  }
  const OR = [{ postId: post?.id ?? 0 }, { kind: kindsSettledBy('later posts') }];
  await settle(forum, viewer, { threadId, isRead: false, OR });
}

export async function markRemovalsRead(
  forum: Forum,
  viewer: Viewer,
  posts: { id: number }[],
): Promise<void> {
  const kind = kindsSettledBy('the page of removed posts');
  await settle(forum, viewer, { isRead: false, kind, postId: { in: posts.map(({ id }) => id) } });
}

/** Without an id, all of them, or all that a page could list. */
export async function markNotificationsRead(
  forum: Forum,
  viewer: Viewer,
  id?: number,
  listedAt?: Date,
): Promise<void> {
  const count = await settle(forum, viewer, { id, createdAt: { lte: listedAt } });
  if (id && !count) throw notFound();
}
