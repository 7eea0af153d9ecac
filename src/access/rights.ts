import { found } from '../base/refusal.js';
import { ABILITIES, type Ability, ALL_PERMISSIONS, type Permission, ROLE } from './permissions.js';

export interface Role {
  id: number;
  name: string;
  parentId: number | null;
  permissions: Permission[];
}

export interface Category {
  id: number;
  name: string;
  description: string;
  isPublic: boolean;
  grants: { roleId: number; ability: string }[];
}

export interface Rules {
  roles: Role[];
  categories: Category[];
}

/** What a set of roles adds up to. */
export interface Rights {
  permissions: Permission[];
  /** The ids of the categories in which each ability is held. */
  categories: Record<Ability, number[]>;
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

export function rightsOf(rules: Rules, roleIds: number[]): Rights {
  const roles = withInherited(rules.roles, roleIds);
  const holds = (id: number) => roles.some((role) => role.id === id);
  // ADMIN holds every permission, those of later versions included, and every ability.
  const permissions = ALL_PERMISSIONS.filter(
    (permission) =>
      holds(ROLE.ADMIN) || roles.some((role) => role.permissions.includes(permission)),
  );
  const granted = (category: Category, ability: Ability) =>
    holds(ROLE.ADMIN) || roles.some(({ id }) => isGranted(category, id, ability));
  const readable = rules.categories.filter(
    (category) =>
      category.isPublic || granted(category, 'read') || permissions.includes('categories.manage'),
  );
  const where = (ability: Ability) =>
    readable.filter((category) => granted(category, ability)).map(({ id }) => id);
  return {
    permissions,
    categories: {
      read: readable.map(({ id }) => id),
      reply: where('reply'),
      start: where('start'),
    },
  };
}

export function readableIn({ categories }: Rules, rights: Rights): Category[] {
  return categories.filter(({ id }) => rights.categories.read.includes(id));
}

export function findReadableCategory(rules: Rules, rights: Rights, id: number): Category {
  return found(readableIn(rules, rights).find((category) => category.id === id));
}

/** Whether the first holds everything that the second does. */
export function covers(held: Rights, other: Rights): boolean {
  return (
    other.permissions.every((permission) => held.permissions.includes(permission)) &&
    ABILITIES.every((ability) =>
      other.categories[ability].every((id) => held.categories[ability].includes(id)),
    )
  );
}
