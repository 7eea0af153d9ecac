import { z } from 'zod';
import { memberOf, type Author, type Viewer } from '../../access/viewer.js';
import {
  ownRemovedPosts,
  ownRemovedPostsSql,
  visiblePosts,
  visiblePostsSql,
} from '../../access/visibility.js';
import { notFound } from '../../base/refusal.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import { sliced, sliceQuery, type Slice } from '../paging/cursors.js';
import { checkbox } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { pagedWithoutTotal, type Paged } from '../paging/pages.js';
import { authorsById } from '../members/authors.js';
import { mailboxOf, type Recipient } from '../../mail/outbox/subscriptions.js';
import { latestLikers } from '../posts/likers.js';
import { withKnownTitle } from '../posts/own-removed.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';

export const HEADLINES = {
  message: '{name} sent you a message',
  mention: '{name} mentioned you',
  quote: '{name} quoted you',
  response: '{name} replied to you',
  reply: '{name} replied',
  like: '{name} liked your post',
  answer: '{name} accepted your answer',
  thread: '{name} started a thread',
  approved: 'A moderator approved your post',
  removed: 'A moderator removed your post',
  moved: 'A moderator moved your post',
};

export type Kind = keyof typeof HEADLINES;

export function headlineOf({
  kind,
  post: { thread, authorId },
}: Pick<Notification, 'kind' | 'post'>): string {
  const wentAlong =
    kind === 'removed' && thread.state === 'removed' && thread.authorId !== authorId;
  return wentAlong ? 'A moderator removed a thread that you wrote in' : HEADLINES[kind as Kind];
}

export interface Notification extends Prisma.NotificationModel {
  post: PostInThread;
  /** Who wrote, accepted or last liked the post. */
  actor: Author | null;
}

/** Written out, since SQLite plans a query again for each limit that is bound. */
const MOST_COUNTED = sql`100`;
const WITH_POST = { include: { post: { include: IN_THREAD } }, orderBy: { id: 'desc' } } as const;

/** Access is checked again at each showing, since a thread can move out of sight. A like may have been taken back. */
export function ownNotifications(viewer: Viewer): Prisma.NotificationWhereInput {
  return {
    memberId: memberOf(viewer).id,
    OR: [
      { kind: 'removed', post: ownRemovedPosts(viewer) },
      {
        kind: { not: 'removed' },
        post: { removalId: null, ...visiblePosts(viewer) },
        OR: [{ kind: { not: 'like' } }, { post: { likeCount: { gt: 0 } } }],
      },
    ],
  };
}

export async function withActors(
  db: Reader,
  viewer: Viewer,
  rows: Omit<Notification, 'actor'>[],
): Promise<Notification[]> {
  const likers = await latestLikers(
    db,
    rows.filter(({ kind }) => kind === 'like').map(({ post }) => post),
  );
  const acceptorIds = rows.flatMap(({ kind, actorId }) =>
    kind === 'answer' && actorId ? actorId : [],
  );
  const acceptors = acceptorIds.length > 0 ? await authorsById(db, acceptorIds) : undefined;
  return rows.map((row) => {
    if (row.kind === 'like') return { ...row, actor: likers.get(row.postId)?.[0] ?? null };
    return {
      ...row,
      post: withKnownTitle(viewer, row.post),
      actor: row.kind === 'answer' ? (acceptors?.get(row.actorId ?? 0) ?? null) : row.post.author,
    };
  });
}

export async function countUnread(forum: Forum, viewer: Viewer): Promise<number> {
  if (!viewer.member) return 0;
  const rows = await forum.db.read.$queryRaw<unknown[]>`
    SELECT 1 FROM "Notification" n JOIN "Post" p ON p."id" = n."postId" JOIN "Thread" t ON t."id" = p."threadId"
    WHERE n."memberId" = ${viewer.member.id} AND n."isRead" = FALSE AND CASE WHEN n."kind" = 'removed'
      THEN ${ownRemovedPostsSql(viewer)} ELSE p."removalId" IS NULL AND ${visiblePostsSql(viewer)} END
      AND (n."kind" <> 'like' OR p."likeCount" > 0)
    LIMIT ${MOST_COUNTED}`;
  return rows.length;
}

export function listNotifications(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<Notification>, 'total'>> {
  const db = forum.db.read;
  return pagedWithoutTotal(page, async (window) =>
    withActors(
      db,
      viewer,
      await db.notification.findMany({ where: ownNotifications(viewer), ...WITH_POST, ...window }),
    ),
  );
}

export const notificationQuery = sliceQuery.extend({
  unread: checkbox.describe('Leaves out those that have been read.'),
});

export function sliceNotifications(
  forum: Forum,
  viewer: Viewer,
  query: z.infer<typeof notificationQuery>,
): Promise<Slice<Notification>> {
  const where = {
    ...ownNotifications(viewer),
    id: { lt: query.after?.id },
    isRead: query.unread ? false : undefined,
  };
  return sliced(
    query,
    async (take) =>
      withActors(
        forum.db.read,
        viewer,
        await forum.db.read.notification.findMany({ where, take, ...WITH_POST }),
      ),
    ({ id }) => ({ id }),
  );
}

/** Without an id, all of them, or all that a page could list. */
export async function markNotificationsRead(
  forum: Forum,
  viewer: Viewer,
  id?: number,
  listedAt?: Date,
): Promise<void> {
  const where = { id, memberId: memberOf(viewer).id, createdAt: { lte: listedAt } };
  const { count } = await forum.db.writeWithoutLock((db) =>
    db.notification.updateMany({ where, data: { isRead: true } }),
  );
  if (id && !count) throw notFound();
}

/** Reading one's removed posts settles what was said of them. */
export async function settleRemovals(
  { db }: Forum,
  viewer: Viewer,
  posts: { id: number }[],
): Promise<void> {
  await db.executeWithoutLock(sql`UPDATE "Notification" SET "isRead" = TRUE
    WHERE "memberId" = ${memberOf(viewer).id} AND "isRead" = FALSE AND "kind" = 'removed' AND "postId" IN (${posts.map(({ id }) => id)})`);
}

/** Where this kind of notification is mailed, if anywhere. */
export function mailAddress(recipient: Recipient, kind: string): string | null {
  const { mailLevel } = recipient;
  const isWanted =
    mailLevel === 'direct' ? !['reply', 'thread'].includes(kind) : mailLevel !== 'none';
  return isWanted && kind !== 'like' ? mailboxOf(recipient) : null;
}
