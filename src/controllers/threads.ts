import { canReply, canStartThread } from '../access/policies.js';
import { say } from '../base/message.js';
import { forbidden } from '../base/refusal.js';
import { hasAdministrator } from '../models/administration/setup.js';
import { id, parse } from '../models/core/fields.js';
import { noteReading } from '../models/following/read-marks.js';
import { withUnread } from '../models/following/unread.js';
import { isBlockedByEveryone } from '../models/participants/blocks.js';
import { visibleParticipants } from '../models/participants/participants.js';
import { startThread, threadForm } from '../models/posts/posting.js';
import type { Controller } from '../web/context.js';
import { aboutThread } from '../web/metadata.js';
import { isAt, pageNumberOf } from '../web/params.js';
import { threadPath, withQuery } from '../web/paths.js';
import { actionsOn } from '../web/post-actions.js';
import { moved, page, redirect, secretPage } from '../web/replies.js';
import { editorData, postFormHandler } from './editor.js';
import { pageOfPosts, pageOfThreads, threadAt } from './shared-lists.js';

export const index: Controller = async (context) => {
  const { forum, viewer } = context;
  const threads = await pageOfThreads(context);
  if (threads.page !== pageNumberOf(context)) return redirect(withQuery('/', {}, threads.page));
  return page('threads/index', {
    threads,
    rows: await withUnread(forum, viewer, threads.items),
    path: '/',
    awaitsSetup: threads.total === 0 && !(await hasAdministrator(forum.db.read)),
  });
};

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const thread = await threadAt(context);
  const posts = await pageOfPosts(context, thread);
  const path = threadPath(thread);
  if (!isAt(context, path, posts.page)) return moved(threadPath(thread, posts.page));
  const participants = await visibleParticipants(forum.db.read, viewer, thread);
  const mayReply = canReply(viewer, thread, participants);
  return (thread.categoryId === null ? secretPage : page)('threads/show', {
    thread,
    path,
    posts,
    participants,
    mayReply,
    isBlockedByEveryone: await isBlockedByEveryone(forum.db.read, viewer, participants),
    actions: posts.items.map((post) => actionsOn(viewer, thread, post, mayReply)),
    postIds: posts.items.map(({ id }) => id),
    watch: await noteReading(forum, viewer, thread, posts.items),
    // Crawlers and link previews are guests.
    ...(!viewer.member && aboutThread(forum, thread, posts.items)),
  });
};

export const compose: Controller = async (context) => {
  const { site, viewer, query } = context;
  const categories = site.categories.filter((category) => canStartThread(viewer, category.id));
  if (categories.length === 0)
    throw forbidden(say('There is no category in which you may start a thread.'));
  return page('threads/new', {
    categories,
    chosen: id().safeParse(query.category).data,
    ...(await editorData(context)),
  });
};

export const create = postFormHandler(({ forum, viewer, body }, formKey) =>
  startThread(forum, viewer, parse(threadForm, body), formKey),
);
