// A page of posts is rendered once for all members. What differs is left to post-slots.ts.

import { deserialize, serialize } from 'node:v8';
import { cached } from '../base/cache.js';
import { gunzip, gzip } from '../base/gzip.js';
import { mayHaveEmbeds } from '../content/embeds.js';
import type { ShownPost } from '../models/following/progress.js';
import type { Paged } from '../models/paging/pages.js';
import type { Poll } from '../models/polls/reading.js';
import { withPostContext } from '../models/posts/context.js';
import type { Post, WithParts } from '../models/posts/details.js';
import { editVersionOf } from '../models/posts/edit-conflicts.js';
import { listPosts, listPostsIfPublic } from '../models/posts/reading.js';
import type { VersionedThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context } from '../web/context.js';
import { localeKey, renderShared } from '../web/views.js';

/** What a post's buttons and read marks go by. */
export type PostFacts = ShownPost &
  Pick<Post, 'position' | 'disclosed' | 'isKept' | 'editedAt'> & {
    editVersion?: string;
    poll?: Poll;
  };

export type RenderedPosts = Paged<PostFacts> & {
  html: string;
  hasEmbeds: boolean;
  hasPictures: boolean;
};

function factsOf(post: WithParts<Post>, thread: Thread): PostFacts {
  const { id, authorId, position, createdAt, editedAt, held, removalId, disclosed, isKept } = post;
  const { likeCount, batch, poll } = post;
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
    isKept,
    likeCount,
    batch,
    editVersion,
    poll,
  };
}

export async function renderPosts(
  context: Context,
  thread: VersionedThread,
  { items, page, pages, total }: Paged<WithParts<Post>>,
): Promise<RenderedPosts> {
  const posts = await withPostContext(context.forum.db.read, context.viewer, thread, items);
  // Noted here, so that no reader's page has to be searched for them.
  const hasEmbeds = posts.some(
    ({ html, notes }) => notes !== undefined || mayHaveEmbeds(html, context.forum.config),
  );
  return {
    page,
    pages,
    total,
    hasEmbeds,
    hasPictures: posts.some(({ attachments }) => attachments.some(({ width }) => width)),
    items: posts.map((post) => factsOf(post, thread)),
    html: renderShared(context, 'threads/posts', { thread, posts }),
  };
}

/** As objects, the facts would take as much room in the cache as the compressed HTML. */
const pack = (posts: RenderedPosts): Buffer => gzip(serialize(posts));
const unpack = (packed: Buffer) => deserialize(gunzip(packed)) as RenderedPosts;

/** For a member. The thread must have been found through the viewer. */
export async function pageOfPosts(
  context: Context,
  thread: VersionedThread,
): Promise<RenderedPosts> {
  const { forum, site, viewer, pageNumber: page } = context;
  const renderOwn = async () =>
    renderPosts(context, thread, await listPosts(forum, viewer, thread, page));
  if (thread.categoryId === null) return renderOwn();

  const key = `posts ${localeKey(context)} ${thread.id} ${page}`;
  const version = `${site.version ?? ''} ${thread.version ?? 0}`;
  const render = async () => {
    // Who sees a held or removed post depends on the reader, so a page that has one is never shared.
    const posts = await listPostsIfPublic(forum, viewer, thread, page);
    if (!posts) return { size: 0 };
    const packed = pack(await renderPosts(context, thread, posts));
    return { packed, size: packed.length + 200 };
  };
  const { packed } = await cached(forum.cache, key, version, render, true);
  return packed ? unpack(packed) : renderOwn();
}
