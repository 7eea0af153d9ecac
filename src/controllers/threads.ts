import { canStartThread } from '../access/policies.js';
import { findReadableCategory } from '../access/rights.js';
import { say } from '../base/message.js';
import { forbidden, invalid } from '../base/refusal.js';
import { cleanText } from '../content/text.js';
import { NEW_THREAD_PATH } from '../models/drafts/places.js';
import { type Draft, textOf } from '../models/drafts/reading.js';
import { anyText, id, parse } from '../models/forms/fields.js';
import { pollIn } from '../models/polls/form.js';
import { threadForm } from '../models/posts/forms.js';
import { startThread } from '../models/posts/posting.js';
import { hasAdministrator } from '../models/setup/first-admin.js';
import type { Controller } from '../web/context.js';
import { cachedForGuests, onLists } from '../web/page-cache.js';
import { withQuery } from '../web/paths.js';
import { page, redirect, sameForm } from '../web/results.js';
import { welcomeFor } from './pages.js';
import { appendText, editorData, postFormHandler } from './post-forms.js';
import { similarLinks } from './thread-links.js';
import { byListChoice, pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), byListChoice, async (context) => {
  const { threads, ...list } = await pageOfThreads(context);
  if (threads.page !== context.pageNumber) return redirect(withQuery('/', {}, threads.page));
  return page('threads/index', {
    threads,
    ...list,
    path: '/',
    welcome: threads.page === 1 && (await welcomeFor(context)),
    awaitsSetup: threads.total === 0 && !(await hasAdministrator(context.forum.db.read)),
  });
});

export const compose: Controller = async (context) => {
  const { site, viewer, query, body } = context;
  const categories = site.categories.filter((category) => canStartThread(viewer, category.id));
  if (categories.length === 0)
    throw forbidden(say('There is no category in which you may start a thread.'));
  const wanted = id().safeParse(query.category).data;
  const isInWanted = (draft: Draft) => !wanted || textOf(draft, 'categoryId') === String(wanted);
  return page('threads/new', {
    categories,
    chosen: categories.find((category) => category.id === wanted) ?? categories[0],
    templated: categories.filter(({ template }) => template),
    similar: await similarLinks(context, body),
    ...(await editorData(context, NEW_THREAD_PATH, isInWanted)),
  });
};

/** Without scripts, a button adds the chosen category's template to the text. */
export const create = postFormHandler(async (context, formKey) => {
  const { forum, site, viewer, body } = context;
  if (!body.useTemplate) {
    const poll = pollIn(body, viewer.locale.timeZone);
    return startThread(forum, viewer, parse(threadForm, { ...body, poll }), formKey);
  }

  const { template } = findReadableCategory(site, viewer, id().catch(0).parse(body.categoryId));
  if (!template) throw invalid({ categoryId: say('This category has no template.') });
  if (!cleanText(anyText.parse(body.body)).includes(template)) appendText(context, template);
  return sameForm({});
});
