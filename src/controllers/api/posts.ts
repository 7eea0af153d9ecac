import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { endPostedDraft } from '../../models/drafts/replies.js';
import { sliced, slicedByCount } from '../../models/paging/cursors.js';
import { setAnswer } from '../../models/posts/answers.js';
import { bookmarkedPosts, setBookmark } from '../../models/posts/bookmarks.js';
import { withDetails } from '../../models/posts/details.js';
import { editForm, editPost } from '../../models/posts/editing.js';
import { replyForm } from '../../models/posts/forms.js';
import { likersOf } from '../../models/posts/likers.js';
import { setLike } from '../../models/posts/likes.js';
import { removedPostsOf } from '../../models/posts/own-removed.js';
import { reply } from '../../models/posts/posting.js';
import { findPost, slicePosts } from '../../models/posts/reading.js';
import { removalForm, removePost } from '../../models/posts/removal.js';
import { findThreadOrMergeTarget } from '../../models/threads/reading.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { RenderContext } from '../../web/views.js';
import { toItsEnd } from './jobs.js';
import { listing } from './lists.js';
import { asAuthor, asPost, author, instant, post } from './resources.js';

export async function readPost(context: RenderContext, id: number): Promise<z.input<typeof post>> {
  const { forum, viewer } = context;
  const [row] = await withDetails(forum, viewer, [await findPost(forum.db.read, viewer, id)]);
  return asPost(context, found(row));
}

export const ofVersion = z.object({ version: editForm.shape.seen });

export const index = listing(
  { name: 'listPosts', summary: 'List a thread’s posts, oldest first', item: post },
  async ({ forum, viewer, pathId }, query) => {
    const thread = await findThreadOrMergeTarget(forum.db.read, viewer, pathId());
    return slicePosts(forum, viewer, thread, query);
  },
  asPost,
);

export const show = operation(
  { name: 'getPost', summary: 'Read a post', response: post },
  (context) => readPost(context, context.pathId()),
);

export const create = operation(
  {
    name: 'createPost',
    summary: 'Reply to a thread',
    input: replyForm,
    response: post,
    creates: '/posts',
  },
  async (context, input) => {
    const id = await reply(context.forum, context.viewer, context.pathId(), input);
    await endPostedDraft(context.forum, context.viewer, context.pathId(), input.body);
    return readPost(context, id);
  },
);

export const update = operation(
  {
    name: 'editPost',
    summary: 'Edit a post',
    input: editForm.omit({ title: true, tags: true, seen: true }).extend(ofVersion.shape),
    response: post,
  },
  async (context, input) => {
    const { forum, viewer, pathId } = context;
    await editPost(forum, viewer, pathId(), { ...input, seen: input.version });
    return readPost(context, pathId());
  },
);

export const destroy = operation(
  { name: 'deletePost', summary: 'Remove a post', input: removalForm },
  ({ forum, viewer, pathId }, input) => toItsEnd(removePost)(forum, viewer, pathId(), input),
);

const removedPost = z
  .object({
    id: z.int(),
    threadId: z.int(),
    title: z.string(),
    body: z.string(),
    reason: z.string(),
    isSpam: z.boolean(),
    removedAt: instant,
  })
  .meta({ id: 'RemovedPost' });

export const removed = listing(
  {
    name: 'listRemovedPosts',
    summary: 'List your posts that moderators removed',
    item: removedPost,
  },
  ({ forum, viewer }, query) =>
    slicedByCount(query, (window) => removedPostsOf(forum, viewer, {}, window)),
  (_, { id, authorId, thread, body, removal }) => {
    const { reason, spamAuthorId, createdAt: removedAt } = found(removal);
    const isSpam = spamAuthorId === authorId;
    return { id, threadId: thread.id, title: thread.title, body, reason, isSpam, removedAt };
  },
);

export const like = act('likePost', 'Like a post', (...on) => setLike(...on, true));
export const unlike = act('unlikePost', 'Take a like back', (...on) => setLike(...on, false));
export const accept = act('markAnswer', 'Mark the post that solves its thread', (...on) =>
  setAnswer(...on, true),
);
export const reject = act('unmarkAnswer', 'Take that mark back', (...on) =>
  setAnswer(...on, false),
);

export const likers = listing(
  { name: 'listLikers', summary: 'List who likes a post, newest first', item: author },
  async ({ forum, viewer, pathId }, query) => {
    const { id } = await findPost(forum.db.read, viewer, pathId());
    return slicedByCount(query, (window) => likersOf(forum.db.read, id, window));
  },
  asAuthor,
);

export const bookmark = act('bookmarkPost', 'Bookmark a post', (...on) => setBookmark(...on, true));
export const unbookmark = act('unbookmarkPost', 'Remove a bookmark', (...on) =>
  setBookmark(...on, false),
);

export const bookmarks = listing(
  {
    name: 'listBookmarks',
    summary: 'List the posts that you have bookmarked, the latest first',
    item: post,
  },
  ({ forum, viewer }, query) => {
    const load = async (take: number) => {
      const posts = await bookmarkedPosts(forum, viewer, { take, beforeId: query.after?.id });
      return withDetails(forum, viewer, posts);
    };
    return sliced(query, load, ({ bookmarkId }) => ({ id: bookmarkId }));
  },
  asPost,
);
