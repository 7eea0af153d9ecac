import { canStartThread } from '../access/policies.js';
import { say } from '../message.js';
import { id, parse } from '../models/fields.js';
import { startThread, threadForm } from '../models/posts/posting.js';
import { listPosts } from '../models/posts/reading.js';
import { followThread, listThreads } from '../models/threads/reading.js';
import { forbidden } from '../refusal.js';
import type { Controller } from '../web/context.js';
import { idOf, isAt, pageNumberOf } from '../web/params.js';
import { threadPath, withQuery } from '../web/paths.js';
import { moved, page, redirect } from '../web/replies.js';
import { landOn, preview } from './posts.js';

export const index: Controller = async (context) => {
  const threads = await listThreads(context.forum, context.viewer, pageNumberOf(context));
  if (threads.page !== pageNumberOf(context)) return redirect(withQuery('/', {}, threads.page));
  return page('threads/index', { threads });
};

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const thread = await followThread(forum.db.read, viewer, idOf(context));
  const posts = await listPosts(forum, viewer, thread, pageNumberOf(context));
  if (!isAt(context, threadPath(thread), posts.page)) return moved(threadPath(thread, posts.page));
  return page('threads/show', { thread, posts });
};

export const compose: Controller = ({ site, viewer, query }) => {
  const categories = site.categories.filter((category) => canStartThread(viewer, category.id));
  if (categories.length === 0)
    throw forbidden(say('There is no category in which you may start a thread.'));
  return page('threads/new', { categories, chosen: id().safeParse(query.category).data });
};

export const create: Controller = async (context) => {
  const { forum, viewer, body } = context;
  if (body.preview) return preview(context);
  return landOn(
    context,
    await startThread(forum, viewer, parse(threadForm, body), String(body._csrf)),
  );
};
