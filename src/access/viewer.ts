import { say } from '../base/message.js';
import { forbidden } from '../base/refusal.js';
import type { Locale } from '../i18n/locales.js';
import type { Permission } from './permissions.js';
import type { Rights } from './rights.js';
import type { Standing } from './standing.js';

/** A member as others see them. */
export interface Author {
  id: number;
  handle: string;
  displayName: string;
  iconVersion: string | null;
}

export interface Account extends Author, Standing {
  createdAt: Date;
  email: string | null;
  emailConfirmed: boolean;
  phone: string | null;
  hasSecondFactor: boolean;
  roleIds: number[];
  language: string | null;
  timeZone: string | null;
  mailLevel: string;
  notifyOfLikes: boolean;
  notifyOfAnswers: boolean;
  theme: string;
  bio: string;
  website: string;
  readAllAt: Date | null;
}

/** Whoever is asking. A guest is a viewer too. */
export interface Viewer extends Rights {
  member: Account | null;
  /** The client's network address. */
  address: string;
  locale: Locale;
  sessionId?: string;
  /** The account that this session registered, while that waits for approval and cannot log in. */
  registeredId?: number;
  /** Whether they proved who they are only minutes ago. A remembered login never counts. */
  isFresh?: boolean;
  /** The login that an access token belongs to. */
  deviceId?: number;
  /** The request's `Idempotency-Key`, and a digest of what it asks for. */
  repeatable?: { key: string; request: string };
}

/** Given a list, any one will do. */
export function can(viewer: Viewer, wanted: Permission | Permission[]): boolean {
  if (typeof wanted === 'string') return viewer.permissions.includes(wanted);
  return wanted.some((permission) => viewer.permissions.includes(permission));
}

export function memberOf(viewer: Viewer): Account {
  if (!viewer.member) throw forbidden();
  return viewer.member;
}

export function demand(viewer: Viewer, wanted: Permission | Permission[]): void {
  if (!can(viewer, wanted)) throw forbidden();
}

export function demandFresh(viewer: Viewer): void {
  if (!viewer.isFresh)
    throw forbidden(say('This needs a recent login. Log in again, then repeat it.'));
}
