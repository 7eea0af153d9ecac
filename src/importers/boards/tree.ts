// A board's forums as a tree in which a child is never more visible than its parent.

import { LIMITS } from '../../config/limits.js';
import { cleanLine } from '../../content/text.js';
import { canRead } from './access.js';
import type { Cohort } from './members.js';
import type { BoardForum, Rules } from './software.js';

export interface Branch {
  forum: BoardForum;
  /** From the top down. */
  above: Branch[];
  children: Branch[];
}

/** The forums that hold this one on the board, the nearest first. */
export function ancestorsOf<T>(item: T, parentOf: (item: T) => T | undefined): T[] {
  const chain = new Set([item]);
  for (const each of chain) chain.add(parentOf(each) ?? item);
  return [...chain].slice(1);
}

export const below = ({ children }: Branch): Branch[] =>
  children.flatMap((child) => [child, ...below(child)]);

/** Returns those at the top. A forum moves up where its parent would hide it, or where it is too deep. */
export function growTree(
  { forums, newGroupIds }: Rules,
  cohorts: Cohort[],
  notes: string[],
): Branch[] {
  const people = [...cohorts, { person: { groupIds: newGroupIds } }];
  const hides = (parent: BoardForum, child: BoardForum) =>
    !parent.isHeading &&
    !parent.isPublic &&
    (child.isPublic || people.some((each) => canRead(child, each) && !canRead(parent, each)));
  const byId = new Map<unknown, BoardForum>(forums.map((forum) => [forum.id, forum]));
  const depthOf = new Map(
    forums.map((forum) => [forum, ancestorsOf(forum, ({ parentId }) => byId.get(parentId)).length]),
  );
  const branches = new Map<unknown, Branch>();
  const top: Branch[] = [];
  for (const forum of forums.toSorted((a, b) => (depthOf.get(a) ?? 0) - (depthOf.get(b) ?? 0))) {
    const parent = branches.get(forum.parentId);
    const wanted = parent ? [...parent.above, parent] : [];
    const hiding = wanted.findIndex((each) => hides(each.forum, forum));
    const above = wanted.slice(
      0,
      Math.min(hiding < 0 ? Infinity : hiding, LIMITS.categoryDepth - 1),
    );
    const branch = { forum, above, children: [] };
    (above.at(-1)?.children ?? top).push(branch);
    branches.set(forum.id, branch);
    if (above.length < wanted.length)
      notes.push(
        `"${cleanLine(forum.name)}" has moved up in the tree, as ${hiding < 0 ? `categories go ${LIMITS.categoryDepth} deep` : 'it is more open than the forum that held it'}.`,
      );
  }
  return top;
}
