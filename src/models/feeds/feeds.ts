// What feeds hold.

import type { Viewer } from '../../access/viewer.js';
import { listedThreads, PUBLIC_POST, stayingPosts } from '../../access/visibility.js';
import { PAGE_SIZE } from '../../config/limits.js';
import { withoutMarks } from '../../content/embeds.js';
import { withoutSpoilers } from '../../content/spoilers.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { withParts } from '../posts/details.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';

/** The newest public posts of some threads that the viewer reads. None can be older than the last post of the twentieth. */
export async function latestPosts(
  forum: Forum,
  viewer: Viewer,
  where: Prisma.ThreadWhereInput,
): Promise<PostInThread[]> {
  const db = forum.db.read;
  const threads = await db.thread.findMany({
    where: { AND: [listedThreads(viewer), where] },
    orderBy: [{ lastPostAt: 'desc' }, { id: 'desc' }],
    take: PAGE_SIZE,
  });
  const posts = await db.post.findMany({
    where: {
      threadId: { in: threads.map(({ id }) => id) },
      createdAt: { gte: threads[PAGE_SIZE - 1]?.lastPostAt },
      ...PUBLIC_POST,
      AND: stayingPosts(viewer),
    },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    include: IN_THREAD,
    take: PAGE_SIZE,
  });
  return (await withParts(forum, viewer, posts)).map((post) => ({
    ...post,
    html: withoutMarks(withoutSpoilers(post.html)),
  }));
}
