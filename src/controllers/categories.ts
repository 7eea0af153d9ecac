import { findCategory, listCategories } from '../models/categories/reading.js';
import { withUnread } from '../models/following/unread.js';
import { categoryWatch, watchOf } from '../models/following/watching.js';
import type { Controller } from '../web/context.js';
import { idOf, isAt } from '../web/params.js';
import { categoryPath } from '../web/paths.js';
import { moved, page } from '../web/replies.js';
import { pageOfThreads } from './shared-lists.js';

export const index: Controller = async ({ forum, viewer }) =>
  page('categories/index', { categories: await listCategories(forum, viewer) });

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const category = await findCategory(forum, viewer, idOf(context));
  const threads = await pageOfThreads(context, { categoryId: category.id });
  if (!isAt(context, categoryPath(category), threads.page))
    return moved(categoryPath(category, threads.page));
  return page('threads/index', {
    category,
    threads,
    rows: await withUnread(forum, viewer, threads.items),
    path: categoryPath(category),
    watch: watchOf(undefined, await categoryWatch(forum, viewer, category.id)),
  });
};
