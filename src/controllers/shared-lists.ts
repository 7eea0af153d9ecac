// What members read alike is read once for them all. A guest's whole page is cached instead.

import { cached } from '../models/core/caching.js';
import type { Paged } from '../models/core/paging.js';
import {
  isSameForAll,
  listPosts,
  type Post,
  type WithFilesAndLikes,
  withLikes,
} from '../models/posts/reading.js';
import { listThreads, type Scope, type ThreadRow } from '../models/threads/listing.js';
import { followThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context } from '../web/context.js';
import { idOf, pageNumberOf } from '../web/params.js';

export function pageOfThreads(context: Context, scope: Scope = {}): Promise<Paged<ThreadRow>> {
  const { forum, site, viewer } = context;
  const page = pageNumberOf(context);
  const read = () => listThreads(forum, viewer, page, scope);
  return viewer.member
    ? cached(
        forum,
        `threads:${JSON.stringify([site.stamp, viewer.categories.read, scope, page])}`,
        read,
      )
    : read();
}

/** A listed thread is the same for all who read the same categories. Any other is asked for afresh. */
export async function threadAt(context: Context): Promise<Thread> {
  const { forum, site, viewer } = context;
  const read = () => followThread(forum.db.read, viewer, idOf(context));
  if (!viewer.member) return read();
  const key = `thread:${JSON.stringify([site.stamp, viewer.categories.read, idOf(context)])}`;
  return cached(
    forum,
    key,
    read,
    ({ categoryId, state }) => categoryId !== null && state === 'visible',
  );
}

/** The thread must have been found through the viewer. */
export async function pageOfPosts(
  context: Context,
  thread: Thread,
): Promise<Paged<WithFilesAndLikes<Post>>> {
  const { forum, site, viewer } = context;
  const page = pageNumberOf(context);
  if (!viewer.member) return listPosts(forum, viewer, thread, page);
  const { posts } = await cached(
    forum,
    `posts:${site.stamp ?? ''}:${thread.id}:${page}`,
    async () => {
      const posts = (await isSameForAll(forum, thread, page))
        ? await listPosts(forum, { ...viewer, member: null, permissions: [] }, thread, page)
        : undefined;
      return {
        posts,
        size: posts?.items.reduce((sum, { html }) => sum + 4 * html.length + 1000, 0) ?? 0,
      };
    },
  );
  return posts
    ? { ...posts, items: await withLikes(forum, viewer, posts.items) }
    : listPosts(forum, viewer, thread, page);
}
