// How templates list categories.

import type { Category } from '../access/category-tree.js';
import { LIMITS } from '../config/limits.js';

/** For a select, where two categories can have one name. */
export function categoryOptions(categories: Category[]): { id: number; name: string }[] {
  return categories.map(({ id, fullName }) => ({ id, name: fullName }));
}

/** A small tree is shown whole. A large one opens only its top headings, and the way to the current category. */
export function railCategories(categories: Category[], currentId?: number): Category[] {
  if (categories.length <= LIMITS.railCategories) return categories;
  const path = categories.find(({ id }) => id === currentId)?.path ?? [];
  const headingIds = categories
    .filter(({ isHeading, parentId }) => isHeading && !parentId)
    .map(({ id }) => id);
  const inside = (ids: (number | null)[]) =>
    categories.filter(({ parentId }) => ids.includes(parentId));
  const opened = inside([null, ...headingIds]);
  const top = opened.length <= LIMITS.railCategories ? opened : inside([null]);
  const shown = new Set(
    [top, inside(path)].flatMap((some) => some.slice(0, LIMITS.railCategories)),
  );
  return categories.filter((each) => shown.has(each) || path.includes(each.id));
}

export function siblingsOf(categories: Category[], { parentId }: Category): Category[] {
  return categories.filter((each) => each.parentId === parentId);
}
