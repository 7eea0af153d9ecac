// A page of posts is rendered once for all members. Only the buttons under each post differ.

import { cached } from '../base/cache.js';
import { gunzip, gzip } from '../base/gzip.js';
import type { Paged } from '../models/core/paging.js';
import type { ShownPost } from '../models/following/read-marks.js';
import { editVersionOf } from '../models/posts/edit-conflicts.js';
import {
  likedAmong,
  listPosts,
  listPostsIfPublic,
  type Post,
  type WithDetails,
} from '../models/posts/reading.js';
import type { VersionedThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context } from '../web/context.js';
import { pageNumberOf } from '../web/params.js';
import { actionsOn } from '../web/post-actions.js';
import { fillSlots, localeKey, renderShared, sharedPartials, type Html } from '../web/views.js';

const [POST_ID, THREAD_ID] = ['#post#', '#thread#'];

/** What a post's buttons and read marks go by. */
type PostFacts = ShownPost &
  Pick<Post, 'position' | 'disclosed' | 'editedAt' | 'likeCount'> & { editVersion?: string };

export type RenderedPosts = Paged<PostFacts> & { html: string };

function factsOf(post: Post, thread: Thread): PostFacts {
  const { id, authorId, position, createdAt, editedAt, held, removalId, disclosed } = post;
  const { likeCount, batch, revealedAt } = post;
  const editVersion = held ? editVersionOf(post, thread) : undefined;
  return {
    id,
    authorId,
    position,
    createdAt,
    editedAt,
    held,
    removalId,
    disclosed,
    likeCount,
    batch,
    revealedAt,
    editVersion,
  };
}

export function renderPosts(
  context: Context,
  thread: Thread,
  posts: Paged<WithDetails<Post>>,
): RenderedPosts {
  return {
    ...posts,
    items: posts.items.map((post) => factsOf(post, thread)),
    html: renderShared(context, 'threads/posts', { thread, posts: posts.items }),
  };
}

/** For a member. The thread must have been found through the viewer. */
export async function pageOfPosts(
  context: Context,
  thread: VersionedThread,
): Promise<RenderedPosts> {
  const { forum, viewer } = context;
  const page = pageNumberOf(context);
  const renderOwn = async () =>
    renderPosts(context, thread, await listPosts(forum, viewer, thread, page));
  if (thread.categoryId === null) return renderOwn();
  const key = `posts ${localeKey(context)} ${thread.id} ${page}`;
  const version = `${context.site.version ?? ''} ${thread.version ?? 0}`;
  const { shared } = await cached(forum.cache, key, version, async () => {
    // Who sees a held or removed post depends on the reader, so a page that has one is never shared.
    const posts = await listPostsIfPublic(forum, viewer, thread, page);
    if (!posts) return { size: 0 };
    const { html, ...rest } = renderPosts(context, thread, posts);
    const packed = gzip(html);
    return { shared: { ...rest, packed }, size: packed.length + 250 * rest.items.length };
  });
  return shared ? { ...shared, html: gunzip(shared.packed).toString() } : renderOwn();
}

export async function withActions(
  context: Context,
  thread: Thread,
  { items, html }: RenderedPosts,
  mayReply: boolean,
): Promise<Html> {
  const { forum, viewer } = context;
  if (!viewer.member) return fillSlots(html, []);
  const liked = await likedAmong(forum, viewer, items);
  const partial = sharedPartials(context);
  // Most posts of a page get the same buttons.
  const piecesByActions = new Map<string, string[]>();
  const buttons = items.map((post) => {
    const actions = actionsOn(viewer, thread, post, { mayReply, isLiked: liked.has(post.id) });
    const { editVersion } = post;
    const key = actions.join() + (editVersion ?? '');
    const pieces =
      piecesByActions.get(key) ??
      partial('threads/post-actions', {
        actions,
        editVersion,
        postId: POST_ID,
        threadId: THREAD_ID,
      })
        .replace(THREAD_ID, String(thread.id))
        .split(POST_ID);
    piecesByActions.set(key, pieces);
    return pieces.join(String(post.id));
  });
  return fillSlots(html, buttons);
}
