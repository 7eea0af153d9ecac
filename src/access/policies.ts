import type { Category } from './category-tree.js';
import { KEEPING_NOTES, ROLE, type Permission } from './permissions.js';
import { covers, readableIn, rightsOf, type Role, type Rules } from './rights.js';
import { can, moderates, type Viewer } from './viewer.js';

// Who may do what. Models refuse by these functions, and templates show buttons by them.

interface Thread {
  /** Null for a private conversation. */
  categoryId: number | null;
  authorId: number | null;
  locked: boolean;
  state: string;
}

interface Post {
  authorId: number | null;
  position: number;
  removalId: number | null;
  held: boolean;
  disclosed: boolean;
  isKept: boolean;
}

const wrote = (viewer: Viewer, { authorId }: Thread | Post): boolean =>
  viewer.member?.id === authorId;

export const isPublic = (post: Pick<Post, 'held' | 'removalId'>): boolean =>
  !post.held && post.removalId === null;
const isOpenTo = (viewer: Viewer, thread: Thread): boolean =>
  !thread.locked || moderates(viewer, 'threads.moderate', thread);

/** In the given category, or in any. */
export function canStartThread(viewer: Viewer, categoryId?: number): boolean {
  const { start } = viewer.categories;
  return (
    can(viewer, 'posts.write') &&
    (categoryId === undefined ? start.length > 0 : start.includes(categoryId))
  );
}

export function canReply(
  viewer: Viewer,
  thread: Thread,
  participants: { id: number }[] = [],
): boolean {
  const isWelcome =
    thread.categoryId === null
      ? participants.some(({ id }) => id === viewer.member?.id)
      : viewer.categories.reply.includes(thread.categoryId);
  return (
    can(viewer, 'posts.write') &&
    isWelcome &&
    thread.state === 'visible' &&
    isOpenTo(viewer, thread)
  );
}

/** In a conversation of their own, a moderator is a participant like any other. */
export function canModeratePost(viewer: Viewer, thread: Thread, post: Post): boolean {
  return (
    moderates(viewer, 'posts.moderate', thread) && (thread.categoryId !== null || post.disclosed)
  );
}

function isInCharge(viewer: Viewer, thread: Thread, post: Post): boolean {
  if (canModeratePost(viewer, thread, post)) return true;
  return can(viewer, 'posts.write') && wrote(viewer, post) && isOpenTo(viewer, thread);
}

/** A message stays as it was for moderators after a report, and for a removed participant. Neither may read what came later. */
const isFrozen = (post: Post): boolean => post.disclosed || post.isKept;

export function canEditPost(viewer: Viewer, thread: Thread, post: Post): boolean {
  return !isFrozen(post) && isInCharge(viewer, thread, post);
}

export function canRemovePost(viewer: Viewer, thread: Thread, post: Post): boolean {
  return post.removalId === null && isInCharge(viewer, thread, post);
}

export function ownsThread(viewer: Viewer, thread: Thread): boolean {
  return (
    thread.categoryId !== null &&
    can(viewer, 'posts.write') &&
    wrote(viewer, thread) &&
    isOpenTo(viewer, thread)
  );
}

/** A pin that leads every list is the forum's own moderators' to set and to take away. */
export function canPinEverywhere(viewer: Viewer): boolean {
  return can(viewer, 'threads.moderate');
}

/** Whoever started a conversation, while they are in it. */
export function canRemoveParticipants(viewer: Viewer, thread: Thread): boolean {
  return thread.categoryId === null && wrote(viewer, thread);
}

export function canLike(viewer: Viewer, post: Post): boolean {
  return can(viewer, 'posts.write') && !wrote(viewer, post) && isPublic(post) && !isFrozen(post);
}

export function canVote(viewer: Viewer, thread: Thread, post: Post): boolean {
  return can(viewer, 'posts.write') && isPublic(post) && !thread.locked;
}

/** With the first post of a thread in a category. */
export function canAddPoll(thread: Thread, post: Post): boolean {
  return thread.categoryId !== null && (post.position === 1 ? isPublic(post) : post.position === 0);
}

export function canChooseAnswer(viewer: Viewer, thread: Thread, post: Post): boolean {
  const mayChoose =
    ownsThread(viewer, thread) ||
    (thread.categoryId !== null && moderates(viewer, 'threads.moderate', thread));
  return mayChoose && post.position > 1 && isPublic(post);
}

/** A title and tags are edited together with the opening post. */
export function canEditTitle(viewer: Viewer, thread: Thread, post: Post): boolean {
  return (
    thread.categoryId !== null &&
    post.position <= 1 &&
    (wrote(viewer, thread) || moderates(viewer, 'threads.moderate', thread))
  );
}

/** What was edited out may be private, so readers do not see it. */
export function canSeeHistory(viewer: Viewer, thread: Thread, post: Post): boolean {
  return wrote(viewer, post) || canModeratePost(viewer, thread, post);
}

export function canReport(viewer: Viewer, post: Post): boolean {
  return can(viewer, 'posts.report') && !wrote(viewer, post) && post.removalId === null;
}

/** Nobody reads what is noted about themselves. */
export function canReadNotesOn(viewer: Viewer, member: { id: number }): boolean {
  return can(viewer, KEEPING_NOTES) && member.id !== viewer.member?.id;
}

export function canDeleteNote(viewer: Viewer, { authorId }: { authorId: number | null }): boolean {
  return authorId === viewer.member?.id || can(viewer, 'members.edit');
}

/** Where a moderator may move posts. A category moderator cannot put them where they could not write themselves. */
export function destinationsFor(viewer: Viewer): Category[] {
  return readableIn({ categories: viewer.tree }, viewer).filter(
    ({ id, isHeading }) =>
      !isHeading &&
      (moderates(viewer, 'threads.moderate', { categoryId: id }) || canStartThread(viewer, id)),
  );
}

/** Nobody grants, changes or deletes a role that holds more than they do. */
export function canGrant(viewer: Viewer, rules: Rules, roleId: number): boolean {
  return covers(viewer, rightsOf(rules, [roleId]));
}

/** Besides the one that every member holds. */
export function rolesToInviteTo(viewer: Viewer, rules: Rules): Role[] {
  if (!can(viewer, 'members.edit')) return [];
  return rules.roles.filter(({ id }) => id !== ROLE.USER && canGrant(viewer, rules, id));
}

/** Nobody acts on a member who holds more than they do. */
export function canActOn(
  viewer: Viewer,
  rules: Rules,
  member: { id: number; roleIds: number[] },
  permission: Permission,
): boolean {
  const rights = rightsOf(rules, member.roleIds, member.id);
  if (!can(viewer, permission)) return false;
  if (permission !== 'members.suspend') return covers(viewer, rights);
  // Suspending opens no category to the one who does it, so only permissions are compared.
  return (
    member.id !== viewer.member?.id && covers(viewer, { ...rights, categories: viewer.categories })
  );
}
