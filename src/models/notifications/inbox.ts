import { z } from 'zod';
import { type Account, memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts, visiblePostsSql } from '../../access/visibility.js';
import { notFound } from '../../base/refusal.js';
import { type Prisma, sql } from '../../db/database.js';
import { type Slice, sliced, sliceQuery } from '../core/cursors.js';
import { checkbox } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { type Paged, pagedWithoutTotal } from '../core/paging.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';

export const HEADLINES = {
  message: '{name} sent you a message',
  mention: '{name} mentioned you',
  quote: '{name} quoted you',
  reply: '{name} replied',
  thread: '{name} started a thread',
};

export type Kind = keyof typeof HEADLINES;

export interface Notification extends Prisma.NotificationModel {
  post: PostInThread;
}

/** Written out, since SQLite plans a query again for each limit that is bound. */
const MOST_COUNTED = sql`100`;
const WITH_POST = { include: { post: { include: IN_THREAD } }, orderBy: { id: 'desc' } } as const;

/** Access is checked again at each showing, since a thread can move out of sight. */
export function ownNotifications(viewer: Viewer): Prisma.NotificationWhereInput {
  return { memberId: memberOf(viewer).id, post: { removalId: null, ...visiblePosts(viewer) } };
}

export async function countUnread(forum: Forum, viewer: Viewer): Promise<number> {
  if (!viewer.member) return 0;
  const rows = await forum.db.read.$queryRaw<unknown[]>`
    SELECT 1 FROM "Notification" n JOIN "Post" p ON p."id" = n."postId" JOIN "Thread" t ON t."id" = p."threadId"
    WHERE n."memberId" = ${viewer.member.id} AND n."isRead" = FALSE AND p."removalId" IS NULL AND ${visiblePostsSql(viewer)}
    LIMIT ${MOST_COUNTED}`;
  return rows.length;
}

export function listNotifications(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<Notification>, 'total'>> {
  return pagedWithoutTotal(page, (window) =>
    forum.db.read.notification.findMany({
      where: ownNotifications(viewer),
      ...WITH_POST,
      ...window,
    }),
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
    (take) => forum.db.read.notification.findMany({ where, take, ...WITH_POST }),
    ({ id }) => ({ id }),
  );
}

/** Without an id, all of them. */
export async function markNotificationsRead(
  forum: Forum,
  viewer: Viewer,
  id?: number,
): Promise<void> {
  const where = { id, memberId: memberOf(viewer).id };
  const { count } = await forum.db.writeWithoutLock((db) =>
    db.notification.updateMany({ where, data: { isRead: true } }),
  );
  if (id && !count) throw notFound();
}

export type Recipient = Pick<Account, 'id' | 'email' | 'emailConfirmed' | 'mailLevel'>;

/** Where this kind of notification is mailed, if anywhere. */
export function mailAddress(
  { email, emailConfirmed, mailLevel }: Recipient,
  kind: string,
): string | null {
  const isWanted =
    mailLevel === 'all' || (mailLevel === 'direct' && !['reply', 'thread'].includes(kind));
  return isWanted && emailConfirmed ? email : null;
}
