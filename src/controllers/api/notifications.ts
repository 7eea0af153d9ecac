import { z } from 'zod';
import { openingOf } from '../../content/html-to-text.js';
import {
  notificationQuery,
  sliceNotifications,
  type Notification,
} from '../../models/notifications/inbox.js';
import { KINDS } from '../../models/notifications/kinds/lookup.js';
import { markNotificationsRead } from '../../models/notifications/reading.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { asList, listOf } from './lists.js';
import { asAuthor, author, instant } from './resources.js';

const notification = z
  .object({
    id: z.int(),
    kind: z.string().meta({ enum: KINDS.map(({ name }) => name) }),
    isRead: z.boolean(),
    createdAt: instant,
    postId: z.int(),
    threadId: z.int(),
    title: z.string(),
    author: author.nullable().describe('Who wrote, accepted or last liked the post.'),
    excerpt: z.string(),
    likeCount: z.int().describe('All the likes of a post share one notification.'),
  })
  .meta({ id: 'Notification' });

function asNotification(
  context: Context,
  { post, actor, ...row }: Notification,
): z.input<typeof notification> {
  return {
    ...row,
    threadId: post.threadId,
    title: post.thread.title,
    author: actor && asAuthor(context, actor),
    excerpt: openingOf(post.html, 200),
    likeCount: post.likeCount,
  };
}

export const index = operation(
  {
    name: 'listNotifications',
    summary: 'List your notifications, newest first',
    input: notificationQuery,
    response: listOf(notification),
  },
  async (context, query) =>
    asList(context, await sliceNotifications(context.forum, context.viewer, query), asNotification),
);

export const clearOne = act(
  'readNotification',
  'Mark a notification as read',
  markNotificationsRead,
);

export const clearAll = operation(
  { name: 'readNotifications', summary: 'Mark all notifications as read' },
  ({ forum, viewer }) => markNotificationsRead(forum, viewer),
);
