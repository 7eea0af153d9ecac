import { canStartThread } from '../access/policies.js';
import { say } from '../message.js';
import { companionsOf } from '../models/conversations/participants.js';
import { id, parse } from '../models/fields.js';
import { noteReading, withUnread } from '../models/following/unread.js';
import { startThread, threadForm } from '../models/posts/posting.js';
import { listPosts } from '../models/posts/reading.js';
import { followThread, listThreads } from '../models/threads/reading.js';
import { forbidden } from '../refusal.js';
import type { Controller } from '../web/context.js';
import { aboutThread } from '../web/metadata.js';
import { idOf, isAt, pageNumberOf } from '../web/params.js';
import { threadPath, withQuery } from '../web/paths.js';
import { moved, page, redirect } from '../web/replies.js';
import { editorData, writing } from './editor.js';

export const index: Controller = async (context) => {
  const { forum, viewer } = context;
  const threads = await listThreads(forum, viewer, pageNumberOf(context));
  if (threads.page !== pageNumberOf(context)) return redirect(withQuery('/', {}, threads.page));
  return page('threads/index', {
    threads,
    rows: await withUnread(forum, viewer, threads.items),
    path: '/',
  });
};

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const thread = await followThread(forum.db.read, viewer, idOf(context));
  const posts = await listPosts(forum, viewer, thread, pageNumberOf(context));
  if (!isAt(context, threadPath(thread), posts.page)) return moved(threadPath(thread, posts.page));
  return page('threads/show', {
    thread,
    posts,
    participants: await companionsOf(forum.db.read, viewer, thread),
    watch: await noteReading(forum, viewer, thread, posts.items),
    ...aboutThread(forum, thread, posts.items),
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

export const create = writing(({ forum, viewer, body }, formKey) =>
  startThread(forum, viewer, parse(threadForm, body), formKey),
);
