import type { Viewer } from '../../access/viewer.js';
import { listedThreadsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../core/forum.js';

type Category = Prisma.CategoryModel;

export interface CategoryOverview extends Category {
  latest: Prisma.ThreadModel | null;
}

export async function findCategory(forum: Forum, viewer: Viewer, id: number): Promise<Category> {
  return found(
    await forum.db.read.category.findFirst({
      where: { id: { equals: id, in: viewer.categories.read } },
    }),
  );
}

export function readableCategories(forum: Forum, viewer: Viewer): Promise<Category[]> {
  return forum.db.read.category.findMany({
    where: { id: { in: viewer.categories.read } },
    orderBy: [{ position: 'asc' }, { id: 'asc' }],
  });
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

export async function listCategories(forum: Forum, viewer: Viewer): Promise<CategoryOverview[]> {
  const categories = await readableCategories(forum, viewer);
  const threads = await latestThreads(forum, viewer);
  const latest = new Map(threads.map((thread) => [thread.categoryId, thread]));
  return categories.map((category) => ({ ...category, latest: latest.get(category.id) ?? null }));
}
