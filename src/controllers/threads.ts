import { canStartThread } from '../access/policies.js';
import { say } from '../base/message.js';
import { forbidden } from '../base/refusal.js';
import { hasAdministrator } from '../models/administration/setup.js';
import { id, parse } from '../models/core/fields.js';
import { threadForm } from '../models/posts/forms.js';
import { startThread } from '../models/posts/posting.js';
import type { Controller } from '../web/context.js';
import { cachedForGuests, onLists } from '../web/page-cache.js';
import { pageNumberOf } from '../web/params.js';
import { withQuery } from '../web/paths.js';
import { page, redirect } from '../web/replies.js';
import { editorData, postFormHandler, withPoll } from './editor.js';
import { similarLinks } from './thread-links.js';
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

export const create = postFormHandler((context, formKey) =>
  startThread(context.forum, context.viewer, parse(threadForm, withPoll(context)), formKey),
);
