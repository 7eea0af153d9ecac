import { canReply, canStartThread } from '../access/policies.js';
import { say } from '../base/message.js';
import { forbidden } from '../base/refusal.js';
import { hasAdministrator } from '../models/administration/setup.js';
import { id, parse } from '../models/core/fields.js';
import { followingOf, noteReading } from '../models/following/read-marks.js';
import { isBlockedByEveryone } from '../models/participants/blocks.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { startThread, threadForm } from '../models/posts/posting.js';
import { listPosts } from '../models/posts/reading.js';
import { followThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context, Controller } from '../web/context.js';
import { aboutThread } from '../web/metadata.js';
import { cachedForGuests, onLists, onThread } from '../web/page-cache.js';
import { idOf, isAt, pageNumberOf } from '../web/params.js';
import { threadPath, withQuery } from '../web/paths.js';
import { moved, page, redirect, secretPage } from '../web/replies.js';
import { editorData, postFormHandler } from './editor.js';
import { relatedLinks, similarLinks } from './thread-links.js';
import { pageOfPosts, renderPosts, withActions } from './thread-posts.js';
import { pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), async (context) => {
  const { threads, ...list } = await pageOfThreads(context);
  if (threads.page !== pageNumberOf(context)) return redirect(withQuery('/', {}, threads.page));
  return page('threads/index', {
    threads,
    ...list,
    path: '/',
    awaitsSetup: threads.total === 0 && !(await hasAdministrator(context.forum.db.read)),
  });
});

/** A guest's page is kept whole instead, and tells crawlers and link previews what it is about. */
async function postsForGuest(context: Context, thread: Thread) {
  const posts = await listPosts(context.forum, context.viewer, thread, pageNumberOf(context));
  return {
    ...renderPosts(context, thread, posts),
    about: aboutThread(context.forum, thread, posts.items),
  };
}

export const show = cachedForGuests(onThread, async (context) => {
  const { forum, viewer } = context;
  const thread = await followThread(forum.db.read, viewer, idOf(context));
  const posts = await (viewer.member ? pageOfPosts : postsForGuest)(context, thread);
  const path = threadPath(thread);
  if (!isAt(context, path, posts.page)) return moved(threadPath(thread, posts.page));
  const participants = await visibleParticipants(forum.db.read, viewer, thread);
  const mayReply = canReply(viewer, thread, participants);
  const following = await followingOf(forum.db.read, viewer, thread);
  await noteReading(forum, viewer, thread, posts.items, following);
  return (thread.categoryId === null ? secretPage : page)('threads/show', {
    thread,
    path,
    posts,
    articles: await withActions(context, thread, posts, mayReply),
    related: posts.page === posts.pages && (await relatedLinks(context, thread)),
    participants,
    mayReply,
    isBlockedByEveryone: await isBlockedByEveryone(forum.db.read, viewer, participants),
    watch: following.watch,
    ...('about' in posts ? (posts.about as object) : {}),
  });
});

export const compose: Controller = async (context) => {
  const { site, viewer, query } = context;
  const categories = site.categories.filter((category) => canStartThread(viewer, category.id));
  if (categories.length === 0)
    throw forbidden(say('There is no category in which you may start a thread.'));
  return page('threads/new', {
    categories,
    chosen: id().safeParse(query.category).data,
    similar: await similarLinks(context, context.body),
    ...(await editorData(context)),
  });
};

export const create = postFormHandler(({ forum, viewer, body }, formKey) =>
  startThread(forum, viewer, parse(threadForm, body), formKey),
);
