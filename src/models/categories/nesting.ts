// Where a category may stand in the tree.

import { subtreeOf, type Category } from '../../access/category-tree.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { insertInBatches } from '../../db/rows.js';

/** `id` is missing for a new category. */
export function checkParent(categories: Category[], parentId: number | null, id?: number): void {
  if (parentId === null) return;
  const parent = categories.find((each) => each.id === parentId);
  if (!parent) throw invalid({ parentId: say('Choose one of the categories.') });
  if (id && parent.path.includes(id))
    throw invalid({
      parentId: say('A category cannot be inside itself, or inside one of its own.'),
    });

  const below = id
    ? subtreeOf(categories, id).map(({ path }) => path.length - path.indexOf(id))
    : [1];
  if (parent.path.length + Math.max(...below) > LIMITS.categoryDepth)
    throw invalid({
      parentId: say('Categories can be at most {max} levels deep.', { max: LIMITS.categoryDepth }),
    });
}

/** Call after any change of parents. */
export async function storeAncestors(tx: Transaction): Promise<void> {
  await tx.categoryAncestor.deleteMany();
  const categories = await tx.category.findMany({ select: { id: true, parentId: true } });
  const parents = new Map(categories.map(({ id, parentId }) => [id, parentId]));
  const ancestorsOf = (id: number): number[] => {
    const parentId = parents.get(id);
    return parentId ? [parentId, ...ancestorsOf(parentId)] : [];
  };
  const rows = categories.flatMap(({ id }) =>
    ancestorsOf(id).map((ancestorId, at) => ({ categoryId: id, distance: at + 1, ancestorId })),
  );
  await insertInBatches(tx, 'CategoryAncestor', rows);
}
