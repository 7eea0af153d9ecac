import type { Prisma } from '../db/database.js';
import { ADMINISTERING, MODERATING } from './permissions.js';
import { FURTHER_NOTICE } from './standing.js';
import { can, type Viewer } from './viewer.js';

/** The posts that every reader of their category sees, and that counters count. */
export const PUBLIC_POST = { held: false, removalId: null } as const;

/** The threads in lists: those with a public post. */
export function listedThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  return { categoryId: { in: viewer.categories.read }, state: 'visible' };
}

function seenPosts(viewer: Viewer): Prisma.PostWhereInput {
  if (can(viewer, 'posts.moderate')) return {};
  if (!viewer.member) return PUBLIC_POST;
  return { removalId: null, OR: [{ held: false }, { authorId: viewer.member.id }] };
}

/** Every read of posts goes through this filter. */
export function visiblePosts(viewer: Viewer): Prisma.PostWhereInput {
  return { AND: [seenPosts(viewer), { thread: { categoryId: { in: viewer.categories.read } } }] };
}

/** A thread can be opened by whoever sees a post in it. */
export function visibleThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  return { categoryId: { in: viewer.categories.read }, posts: { some: seenPosts(viewer) } };
}

/** Leaves out applicants and cleaned-up spammers, whose name and icon could still advertise. */
export function visibleMembers(viewer: Viewer): Prisma.MemberWhereInput {
  if (can(viewer, [...MODERATING, ...ADMINISTERING])) return {};
  return {
    pending: false,
    OR: [
      { lockedUntil: null },
      { lockedUntil: { lt: FURTHER_NOTICE } },
      { posts: { some: PUBLIC_POST } },
    ],
  };
}
