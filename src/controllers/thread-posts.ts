// A page of posts is rendered once for all members. Only the buttons under each post differ.

import { bytesIn } from '../base/cache.js';
import type { Prisma } from '../db/database.js';
import { cached } from '../models/core/caching.js';
import type { Paged } from '../models/core/paging.js';
import { editVersionOf } from '../models/posts/edit-conflicts.js';
import {
  likedAmong,
  listPosts,
  listPostsIfPublic,
  type Post,
  type WithFilesAndLikes,
} from '../models/posts/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context } from '../web/context.js';
import { pageNumberOf } from '../web/params.js';
import { actionsOn } from '../web/post-actions.js';
import { fillSlots, type Html, renderPartial, renderShared, sharedKey } from '../web/views.js';

const [POST_ID, THREAD_ID] = ['#post#', '#thread#'];

/** A post without its text, which is in the HTML. */
export type PostFacts = Omit<Prisma.PostModel, 'body' | 'html' | 'mentions' | 'submission'> & {
  editVersion?: string;
};

interface RenderedPosts extends Paged<PostFacts> {
  pieces: string[];
  size: number;
}

export function renderPosts(
  context: Context,
  thread: Thread,
  posts: Paged<WithFilesAndLikes<Post>>,
): RenderedPosts {
  const pieces = renderShared(context, 'threads/posts', { thread, posts: posts.items });
  const items = posts.items.map((post) => ({
    ...post,
    body: undefined,
    html: undefined,
    editVersion: post.held ? editVersionOf(post, thread) : undefined,
  }));
  return { ...posts, items, pieces, size: bytesIn(pieces) + 500 * items.length };
}

/** The thread must have been found through the viewer, and after its version was read. Without that, nothing is shared. */
export async function pageOfPosts(
  context: Context,
  thread: Thread,
  version?: number,
): Promise<RenderedPosts> {
  const { forum, viewer } = context;
  const page = pageNumberOf(context);
  const render = async () =>
    renderPosts(context, thread, await listPosts(forum, viewer, thread, page));
  if (thread.categoryId === null || version === undefined) return render();
  const key = `posts ${sharedKey(context)} ${thread.id} ${version} ${page}`;
  // Who sees a held or removed post depends on the reader, so a page that has one is never shared.
  const shared = await cached<RenderedPosts | { size: 0 }>(forum, key, async () => {
    const posts = await listPostsIfPublic(forum, viewer, thread, page);
    return posts ? renderPosts(context, thread, posts) : { size: 0 };
  });
  return 'pieces' in shared ? shared : render();
}

export async function withActions(
  context: Context,
  thread: Thread,
  { items, pieces }: RenderedPosts,
  mayReply: boolean,
): Promise<Html> {
  const { forum, viewer } = context;
  if (!viewer.member) return fillSlots(pieces, []);
  const liked = await likedAmong(forum, viewer, items);
  const buttons = items.map((post) => {
    const actions = actionsOn(viewer, thread, post, { mayReply, isLiked: liked.has(post.id) });
    const data = { actions, postId: POST_ID, threadId: THREAD_ID, editVersion: post.editVersion };
    return renderPartial(context, 'threads/post-actions', data)
      .replaceAll(POST_ID, String(post.id))
      .replace(THREAD_ID, String(thread.id));
  });
  return fillSlots(pieces, buttons);
}
