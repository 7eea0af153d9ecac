import { canReply } from '../access/policies.js';
import { followingOf } from '../models/following/progress.js';
import { nextUnread } from '../models/following/unread.js';
import type { Forum } from '../models/forum.js';
import { markRead } from '../models/notifications/reading.js';
import { isBlockedByEveryone } from '../models/participants/blocks.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { wasRemovedFrom } from '../models/participants/removal.js';
import { isClosed } from '../models/polls/reading.js';
import { findEmbeds, NO_EMBEDS } from '../models/posts/embeds.js';
import { listPosts, publicPostOf } from '../models/posts/reading.js';
import { findThreadOrMergeTarget, type VersionedThread } from '../models/threads/reading.js';
import type { Context } from '../web/context.js';
import { writtenText } from '../web/forms.js';
import { aboutThread } from '../web/metadata.js';
import { byPage, cachedForGuests, onThread } from '../web/page-cache.js';
import { isAt } from '../web/params.js';
import { threadPath } from '../web/paths.js';
import { moved, page, secretPage } from '../web/results.js';
import { fillSlots } from '../web/views.js';
import { replyData } from './post-forms.js';
import { slotsOf } from './post-slots.js';
import { relatedLinks } from './thread-links.js';
import { pageOfPosts, renderPosts, type PostFacts, type RenderedPosts } from './thread-posts.js';

/** A guest's page is kept whole, and tells crawlers and link previews what it is about. */
async function postsForGuest(
  context: Context,
  thread: VersionedThread,
): Promise<{ posts: RenderedPosts; about?: object }> {
  const { forum, viewer, pageNumber } = context;
  const posts = await listPosts(forum, viewer, thread, pageNumber);
  const postWith = async (postId: number | null) =>
    posts.items.find(({ id }) => id === postId) ??
    (await publicPostOf(forum.db.read, viewer, thread, postId));
  const [question, answer] = [await postWith(thread.firstPostId), await postWith(thread.answerId)];
  return {
    posts: await renderPosts(context, thread, posts),
    about: question && aboutThread(context, thread, { question, answer, posts: posts.items }),
  };
}

/** Apart from the page, so that the function holds on to nothing else. */
const isBefore = (forum: Forum, time: Date) => () => forum.now() < time;

function whilePollsAreOpen({ forum }: Context, posts: PostFacts[]): (() => boolean)[] {
  return posts.flatMap(({ poll }) =>
    poll?.closesAt && !isClosed(poll, forum.now()) ? isBefore(forum, poll.closesAt) : [],
  );
}

async function footOf(context: Context, thread: VersionedThread): Promise<object> {
  const { forum, viewer } = context;
  return {
    isLastPage: true,
    related: await relatedLinks(context, thread),
    nextThread: viewer.member && (await nextUnread(forum, viewer, thread.id)),
  };
}

export const show = cachedForGuests(onThread, byPage, async (context) => {
  const { forum, site, viewer, pathId } = context;
  const db = forum.db.read;
  const thread = await findThreadOrMergeTarget(db, viewer, pathId());
  const { posts, about } = viewer.member
    ? { posts: await pageOfPosts(context, thread) }
    : await postsForGuest(context, thread);
  const path = threadPath(thread);
  if (!isAt(context, path, posts.page)) return moved(threadPath(thread, posts.page));

  const participants = await visibleParticipants(db, viewer, thread);
  const isBlocked = await isBlockedByEveryone(db, viewer, participants);
  const mayReply = !isBlocked && canReply(viewer, thread, participants);
  const following = await followingOf(db, viewer, thread, posts.items);
  // In a thread that is all new, a line would say nothing.
  const [firstUnread] = following.unread;
  const firstUnreadId = firstUnread?.id === thread.firstPostId ? undefined : firstUnread?.id;
  const skipped = await markRead(forum, viewer, thread, posts.items, following);
  const { fill, isCurrent } = posts.hasEmbeds
    ? await findEmbeds(forum, viewer, posts.html, site)
    : NO_EMBEDS;
  const html = fill(posts.html);
  const slots = await slotsOf(context, posts.items, {
    thread,
    mayReply,
    marks: following,
    firstUnreadId,
  });
  const editor = viewer.member && (await replyData(context, thread));
  const reply = (thread.categoryId === null ? secretPage : page)('threads/show', {
    thread,
    path,
    posts,
    articles: fillSlots(html, slots),
    hasPictures: posts.hasPictures || html !== posts.html,
    skipped,
    participants,
    mayReply,
    isBlockedByEveryone: isBlocked,
    wasRemoved: thread.categoryId === null && (await wasRemovedFrom(db, viewer, thread.id)),
    watch: following.watch,
    ...(context.draft && { unsent: writtenText(context.draft.fields), ...editor }),
    ...(posts.page === posts.pages && (await footOf(context, thread))),
    ...about,
  });
  return {
    checks: [...whilePollsAreOpen(context, posts.items), ...(isCurrent ? [isCurrent] : [])],
    ...reply,
  };
});
