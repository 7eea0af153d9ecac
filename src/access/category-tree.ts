// Categories nest. What each takes from those above it is worked out here, once for each version of the site.

/** In the order in which they go to categories that have chosen none. */
export const COLOURS = [
  'orange',
  'blue',
  'red',
  'green',
  'yellow',
  'purple',
  'teal',
  'pink',
] as const;

/** A category as its own form has it. */
export interface CategorySettings {
  name: string;
  description: string;
  parentId: number | null;
  isPublic: boolean;
  isHeading: boolean;
  colour: string;
  template: string;
  grants: { roleId: number; ability: string }[];
  moderatorIds: number[];
}

export interface Category extends CategorySettings {
  id: number;
  /** Before `isPublic` and `colour` were taken from above. */
  own: CategorySettings;
  /** The ids from the top down, ending with its own. */
  path: number[];
  fullName: string;
}

/** Each category is followed by those below it. Siblings stay in the order given. */
export function asTree(rows: (CategorySettings & { id: number })[]): Category[] {
  const children = new Map<number | null, typeof rows>();
  for (const row of rows) children.set(row.parentId, [...(children.get(row.parentId) ?? []), row]);

  const below = (parent?: Category): Category[] =>
    (children.get(parent?.id ?? null) ?? []).flatMap((own) => {
      const category = {
        ...own,
        own,
        path: [...(parent?.path ?? []), own.id],
        fullName: parent ? `${parent.fullName} › ${own.name}` : own.name,
        isPublic: own.isPublic && (parent?.isPublic ?? true),
        colour: own.colour || (parent?.colour ?? COLOURS[own.id % COLOURS.length] ?? ''),
      };
      return [category, ...below(category)];
    });
  return below();
}

/** The category and all that are below it. */
export function subtreeOf(categories: Category[], id: number): Category[] {
  return categories.filter(({ path }) => path.includes(id));
}

/** The category and all that are above it, from the top down. */
export function trailTo(categories: Category[], { path }: Category): Category[] {
  return categories.filter(({ id }) => path.includes(id));
}
