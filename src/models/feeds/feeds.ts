// What feeds and the sitemap hold.

import type { Viewer } from '../../access/viewer.js';
import { listedThreads, PUBLIC_POST } from '../../access/visibility.js';
import { PAGE_SIZE } from '../../config/limits.js';
import { withoutMarks } from '../../content/embeds.js';
import { withoutSpoilers } from '../../content/spoilers.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { withParts } from '../posts/details.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';
import { countThreads } from '../threads/listing.js';
import type { Thread } from '../threads/summary.js';

export const SITEMAP_URLS = 50_000;
/** Once it is split, in parts that are quick to make. */
const SITEMAP_PART = 5000;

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

/** How many parts the sitemap has besides its index; none while it fits in one file. */
export async function sitemapParts(forum: Forum, guest: Viewer): Promise<number> {
  const threads = await countThreads(forum.db.read, guest, {});
  return threads + guest.categories.read.length + 1 > SITEMAP_URLS
    ? Math.ceil(threads / SITEMAP_PART)
    : 0;
}

export function sitemapThreads(
  forum: Forum,
  guest: Viewer,
  part?: number,
): Promise<Pick<Thread, 'id' | 'title' | 'lastPostAt'>[]> {
  return forum.db.read.thread.findMany({
    where: listedThreads(guest),
    select: { id: true, title: true, lastPostAt: true },
    orderBy: { id: 'asc' },
    ...(part && { skip: (part - 1) * SITEMAP_PART, take: SITEMAP_PART }),
  });
}
