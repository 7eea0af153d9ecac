import { forbidden } from '../refusal.js';
import type { Permission } from './permissions.js';
import type { Rights } from './rights.js';

/** A member as others see them. */
export interface Author {
  id: number;
  handle: string;
  displayName: string;
  iconVersion: string | null;
}

export interface Account extends Author {
  email: string | null;
  roleIds: number[];
}

/** Whoever is asking. A guest is a viewer too. */
export interface Viewer extends Rights {
  member: Account | null;
  /** The client's network address. */
  address: string;
}

export function can(viewer: Viewer, permission: Permission): boolean {
  return viewer.permissions.includes(permission);
}

export function memberOf(viewer: Viewer): Account {
  if (!viewer.member) throw forbidden();
  return viewer.member;
}

export function demand(viewer: Viewer, permission: Permission): void {
  if (!can(viewer, permission)) throw forbidden();
}
