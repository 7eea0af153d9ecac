import { subtreeOf } from '../access/category-tree.js';
import { canStartThread } from '../access/policies.js';
import { findReadableCategory, readableIn } from '../access/rights.js';
import { listCategories } from '../models/categories/reading.js';
import { watchOfCategory } from '../models/following/watching.js';
import type { ListScope } from '../models/threads/listing.js';
import type { Context } from '../web/context.js';
import { byPathAlone, cachedForGuests, onLists } from '../web/page-cache.js';
import { isAt } from '../web/params.js';
import { categoryPath, withQuery } from '../web/paths.js';
import { moved, page } from '../web/results.js';
import { byListChoice, pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), byPathAlone, async ({ forum, viewer }) =>
  page('categories/index', { categories: await listCategories(forum, viewer) }),
);

const scopeOf = ({ pathId }: Context): ListScope => ({ categoryId: pathId() });

export const show = cachedForGuests(onLists(scopeOf), byListChoice, async (context) => {
  const { forum, site, viewer, pathId } = context;
  const category = findReadableCategory(site, viewer, pathId());
  const { threads, rows, choice } = await pageOfThreads(context, scopeOf(context));
  if (!isAt(context, categoryPath(category), threads.page))
    return moved(withQuery(categoryPath(category), choice, threads.page));
  return page('threads/index', {
    category,
    threads,
    rows,
    choice,
    path: categoryPath(category),
    children: readableIn(site, viewer).filter(({ parentId }) => parentId === category.id),
    // From a heading, the form opens on the first category inside it.
    startId: subtreeOf(site.categories, category.id).find(({ id }) => canStartThread(viewer, id))
      ?.id,
    watch: await watchOfCategory(forum, viewer, category),
  });
});
