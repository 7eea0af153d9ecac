import { findCategory, listCategories } from '../models/categories/reading.js';
import { withUnread } from '../models/following/unread.js';
import { categoryWatch, watchOf } from '../models/following/watching.js';
import { listThreads } from '../models/threads/reading.js';
import type { Controller } from '../web/context.js';
import { idOf, isAt, pageNumberOf } from '../web/params.js';
import { categoryPath } from '../web/paths.js';
import { moved, page } from '../web/replies.js';

export const index: Controller = async ({ forum, viewer }) =>
  page('categories/index', { categories: await listCategories(forum, viewer) });

export const show: Controller = async (context) => {
  const { forum, viewer } = context;
  const category = await findCategory(forum, viewer, idOf(context));
  const threads = await listThreads(forum, viewer, pageNumberOf(context), {
    categoryId: category.id,
  });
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
