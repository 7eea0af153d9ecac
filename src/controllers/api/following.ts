import { z } from 'zod';
import { markAllRead } from '../../models/following/read-marks.js';
import { watchCategory, watchForm, watchThread } from '../../models/following/watching.js';
import { markReadUpTo } from '../../models/notifications/reading.js';
import { findPost } from '../../models/posts/reading.js';
import { act, operation } from '../../web/api/endpoint.js';

export const clearUnread = operation(
  {
    name: 'markAllRead',
    summary: 'Mark every thread as read',
    input: z.object({
      listedAt: z.iso
        .datetime({ offset: true })
        .optional()
        .describe('When you listed them. What came later stays unread.'),
    }),
  },
  ({ forum, viewer }, { listedAt }) =>
    markAllRead(forum, viewer, { listedAt: listedAt ? new Date(listedAt) : undefined }),
);

export const read = act(
  'readPost',
  'Mark a thread as read up to this post',
  async (forum, viewer, id) => {
    await markReadUpTo(forum, viewer, await findPost(forum.db.read, viewer, id));
  },
);

export const thread = operation(
  { name: 'watchThread', summary: 'Watch or mute a thread', input: watchForm },
  ({ forum, viewer, pathId }, choice) => watchThread(forum, viewer, pathId(), choice),
);

export const category = operation(
  { name: 'watchCategory', summary: 'Watch or mute a category', input: watchForm },
  ({ forum, viewer, pathId }, choice) => watchCategory(forum, viewer, pathId(), choice),
);
