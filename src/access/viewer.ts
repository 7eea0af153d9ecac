import { say, type Translator } from '../base/message.js';
import { forbidden, Refusal } from '../base/refusal.js';
import type { Prisma } from '../db/database.js';
import type { Locale } from '../i18n/locales.js';
import { subtreeOf, type Category } from './category-tree.js';
import type { CategoryPermission, Permission } from './permissions.js';
import { readableIn, type Rights } from './rights.js';

/** A member as others see them. */
export interface Author {
  id: number;
  handle: string;
  displayName: string;
  iconVersion: string | null;
}

export type Account = Prisma.MemberModel & { roleIds: number[] };

/** What a long action has taken out of sight, while it still works through the rows. */
export interface Hidden {
  /** An account. */
  memberId?: number;
  /** A member's posts, and the threads that they started. */
  authorId?: number;
  threadId?: number;
}

/** Whoever is asking. A guest is a viewer too. */
export interface Viewer extends Rights {
  member: Account | null;
  /** The client's network address. */
  address: string;
  locale: Locale;
  /** Puts a text into their language, in the owner's wording. */
  t: Translator;
  /** All the forum's categories, hidden ones too, for finding what lies below one. */
  tree: Category[];
  /** Nearly always empty. */
  hidden: Hidden[];
  /** They may read and report, and have lost the permissions to write. */
  isSilenced?: boolean;
  sessionId?: string;
  /** A digest of the invitation whose link this session opened. */
  invitation?: string;
  /** Whether they proved who they are only minutes ago. A remembered login never counts. */
  isFresh?: boolean;
  /** The login that an access token belongs to. */
  deviceId?: number;
  /** The request's `Idempotency-Key`, and a digest of what it asks for. It holds for a day, or for `days`. */
  idempotency?: { key: string; request: string; days?: number };
}

/** Given a list, any one will do. */
export function can(viewer: Viewer, wanted: Permission | Permission[]): boolean {
  if (typeof wanted === 'string') return viewer.permissions.includes(wanted);
  return wanted.some((permission) => viewer.permissions.includes(permission));
}

/** Whether they hold this everywhere or as a category moderator: in the thread's category, or without one, in any. */
export function moderates(
  viewer: Viewer,
  permission: CategoryPermission,
  thread?: { categoryId: number | null },
): boolean {
  const { moderate } = viewer.categories;
  return (
    can(viewer, permission) ||
    (thread ? moderate.includes(thread.categoryId ?? 0) : moderate.length > 0)
  );
}

export function demandModerator(...asked: Parameters<typeof moderates>): void {
  if (!moderates(...asked)) throw forbidden();
}

/** The category and those below it, as far as the viewer reads them. */
export function readableWithin(viewer: Viewer, categoryId: number): number[] {
  return readableIn({ categories: subtreeOf(viewer.tree, categoryId) }, viewer).map(({ id }) => id);
}

export function memberOf(viewer: Viewer): Account {
  if (!viewer.member) throw forbidden();
  return viewer.member;
}

/** For a member who lacks a permission. */
export function denied({ isSilenced }: Viewer): Refusal {
  return isSilenced
    ? new Refusal(403, say('You have been silenced, so you can read but not write.'), {
        code: 'silenced',
      })
    : forbidden();
}

export function demand(viewer: Viewer, wanted: Permission | Permission[]): void {
  if (!can(viewer, wanted)) throw denied(viewer);
}

export function demandFresh(viewer: Viewer): void {
  if (!viewer.isFresh)
    throw forbidden(say('This needs a recent login. Log in again, then repeat it.'));
}
