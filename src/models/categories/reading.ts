import type { Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';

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

export async function listCategories(forum: Forum, viewer: Viewer): Promise<CategoryOverview[]> {
  const categories = await readableCategories(forum, viewer);
  return Promise.all(
    categories.map(async (category) => ({
      ...category,
      latest: await forum.db.read.thread.findFirst({
        where: { AND: [listedThreads(viewer), { categoryId: category.id }] },
        orderBy: [{ lastPostAt: 'desc' }, { id: 'desc' }],
      }),
    })),
  );
}
