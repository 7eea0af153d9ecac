import { found } from '../base/refusal.js';
import type { Category } from './category-tree.js';
import {
  ABILITIES,
  ALL_PERMISSIONS,
  IN_CATEGORIES,
  ROLE,
  type Ability,
  type Permission,
} from './permissions.js';

export interface Role {
  id: number;
  name: string;
  parentId: number | null;
  /** Otherwise only staff and its holders see who has it. */
  isPublic: boolean;
  permissions: Permission[];
}

export interface Rules {
  roles: Role[];
  categories: Category[];
}

/** What a set of roles adds up to. */
export interface Rights {
  permissions: Permission[];
  /** The ids of the categories in which each ability is held, and of those that a category moderator looks after. */
  categories: Record<Ability | 'moderate', number[]>;
}

/** The given roles and all that they inherit from. */
export function withInherited(roles: Role[], ids: number[]): Role[] {
  const reached = new Set(roles.filter((role) => ids.includes(role.id)));
  for (const { parentId } of reached) {
    const parent = roles.find((role) => role.id === parentId);
    if (parent) reached.add(parent);
  }
  return [...reached];
}

export function isGranted(
  { grants }: Pick<Category, 'grants'>,
  roleId: number,
  ability: Ability,
): boolean {
  return grants.some((grant) => grant.roleId === roleId && grant.ability === ability);
}

function workOut(rules: Rules, roleIds: number[], moderatedIds: number[]): Rights {
  const roles = withInherited(rules.roles, roleIds);
  const holds = (id: number) => roles.some((role) => role.id === id);
  // ADMIN holds every permission, those of later versions included, and every ability.
  const permissions = ALL_PERMISSIONS.filter(
    (permission) =>
      holds(ROLE.ADMIN) || roles.some((role) => role.permissions.includes(permission)),
  );
  const granted = (category: Category, ability: Ability) =>
    holds(ROLE.ADMIN) || roles.some(({ id }) => isGranted(category, id, ability));
  const openIds = new Set(
    rules.categories
      .filter(
        (each) =>
          each.own.isPublic || granted(each, 'read') || permissions.includes('categories.manage'),
      )
      .map(({ id }) => id),
  );
  // A child is never more visible than its parent.
  const readable = rules.categories.filter(({ path }) => path.every((id) => openIds.has(id)));
  const where = (test: (category: Category) => boolean) =>
    readable.filter(test).map(({ id }) => id);
  return {
    permissions,
    categories: {
      read: where(() => true),
      reply: where((each) => !each.isHeading && granted(each, 'reply')),
      start: where((each) => !each.isHeading && granted(each, 'start')),
      moderate: where(({ path }) => path.some((id) => moderatedIds.includes(id))),
    },
  };
}

interface Known {
  roles: Role[];
  moderatorIds: Set<number>;
  rights: Map<string, Rights>;
}

/** Every request asks, and with hundreds of categories the result is worth keeping for as long as they are. */
const knownByCategories = new WeakMap<Category[], Known>();

function knownOf({ roles, categories }: Rules): Known {
  const kept = knownByCategories.get(categories);
  if (kept?.roles === roles) return kept;
  const moderatorIds = new Set(categories.flatMap((category) => category.moderatorIds));
  const known = { roles, moderatorIds, rights: new Map<string, Rights>() };
  knownByCategories.set(categories, known);
  return known;
}

/** Name the member to include the categories that they moderate. */
export function rightsOf(rules: Rules, roleIds: number[], memberId = 0): Rights {
  const { moderatorIds, rights } = knownOf(rules);
  const moderatedIds = moderatorIds.has(memberId)
    ? rules.categories.filter((each) => each.moderatorIds.includes(memberId)).map(({ id }) => id)
    : [];
  const key = `${roleIds.join()} ${moderatedIds.join()}`;
  const result = rights.get(key) ?? workOut(rules, roleIds, moderatedIds);
  rights.set(key, result);
  return result;
}

export function readableIn({ categories }: Pick<Rules, 'categories'>, rights: Rights): Category[] {
  const ids = new Set(rights.categories.read);
  return categories.filter(({ id }) => ids.has(id));
}

export function findReadableCategory(rules: Rules, rights: Rights, id: number): Category {
  return found(readableIn(rules, rights).find((category) => category.id === id));
}

/** Whether the first holds everything that the second does. */
export function covers(held: Rights, other: Rights): boolean {
  const moderatesAll = IN_CATEGORIES.every((permission) => held.permissions.includes(permission));
  return (
    other.categories.moderate.every(
      (id) => moderatesAll || held.categories.moderate.includes(id),
    ) &&
    other.permissions.every((permission) => held.permissions.includes(permission)) &&
    ABILITIES.every((ability) =>
      other.categories[ability].every((id) => held.categories[ability].includes(id)),
    )
  );
}
