import type { Category } from '../../access/category-tree.js';
import { readableIn } from '../../access/rights.js';
import type { Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { first, select, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { LATEST_FIRST } from '../threads/listing.js';

/** The counts take in the categories below it that the viewer reads. */
export interface CountedCategory extends Category {
  threadCount: number;
  postCount: number;
}

export async function countedCategories(forum: Forum, viewer: Viewer): Promise<CountedCategory[]> {
  const counted = new Map(
    readableIn({ categories: viewer.tree }, viewer).map((each) => [
      each.id,
      { ...each, threadCount: 0, postCount: 0 },
    ]),
  );
  const rows = await forum.db.read.category.findMany({
    select: { id: true, threadCount: true, postCount: true },
  });
  for (const { id, threadCount, postCount } of rows)
    for (const above of counted.get(id)?.path.flatMap((each) => counted.get(each) ?? []) ?? []) {
      above.threadCount += threadCount;
      above.postCount += postCount;
    }
  return [...counted.values()];
}

/** Oldest first. Pinned and other threads are asked for apart, so that each is one step in an index. */
function latestThreads(forum: Forum, viewer: Viewer): Promise<Prisma.ThreadModel[]> {
  const c = table('Category', 'c');
  const latest = (pinned: boolean) => sql`
    SELECT ${first(t.id)`FROM ${t} WHERE ${t.categoryId} = ${c.id} AND ${t.pinned} = ${pinned}
      AND ${matches(t, listedThreads(viewer))} ORDER BY ${LATEST_FIRST}`}
    FROM ${c} WHERE ${c.threadCount} > 0 AND ${isIn(c.id, viewer.categories.read)}`;
  return forum.db.read.rows(select(
    t,
  )`FROM ${t} WHERE ${t.id} IN (${latest(true)} UNION ALL ${latest(false)})
    ORDER BY ${t.lastPostAt}, ${t.id}`);
}

export async function listCategories(
  forum: Forum,
  viewer: Viewer,
): Promise<(CountedCategory & { latest?: Prisma.ThreadModel })[]> {
  const categories = await countedCategories(forum, viewer);
  const paths = new Map(categories.map(({ id, path }) => [id, path]));
  const latest = new Map(
    (await latestThreads(forum, viewer)).flatMap((thread) =>
      (paths.get(thread.categoryId ?? 0) ?? []).map((id) => [id, thread] as const),
    ),
  );
  return categories.map((category) => ({ ...category, latest: latest.get(category.id) }));
}
