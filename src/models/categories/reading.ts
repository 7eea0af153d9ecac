import type { Category } from '../../access/category-tree.js';
import { readableIn } from '../../access/rights.js';
import type { Viewer } from '../../access/viewer.js';
import { listedThreadsSql } from '../../access/visibility.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';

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
  return forum.db.read.$queryRaw<Prisma.ThreadModel[]>`
    SELECT * FROM "Thread" WHERE "id" IN (
      SELECT (
        SELECT t."id" FROM "Thread" t
        WHERE t."categoryId" = c."id" AND t."pinned" = kind."pinned" AND ${listedThreadsSql(viewer)}
        ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT 1)
      FROM "Category" c, (SELECT TRUE AS "pinned" UNION ALL SELECT FALSE) kind
      WHERE c."threadCount" > 0 AND c."id" IN (${viewer.categories.read}))
    ORDER BY "lastPostAt", "id"`;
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
