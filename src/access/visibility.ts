// Who may see what. Each rule is a Prisma filter, from which db/filters.ts derives its SQL.

import type { Prisma } from '../db/database.js';
import { matches } from '../db/filters.js';
import { p } from '../db/select.js';
import { OF_STAFF } from './permissions.js';
import { FURTHER_NOTICE } from './standing.js';
import { can, type Hidden, type Viewer } from './viewer.js';

/** The posts that every reader of their category sees, and that counters count. */
export const PUBLIC_POST = { held: false, removalId: null } as const;

/** The same for a post `p` in SQL. */
export const IS_PUBLIC = matches(p, PUBLIC_POST);

const hiddenIds = ({ hidden }: Viewer, key: keyof Hidden): number[] =>
  hidden.flatMap((each) => each[key] ?? []);

/** Null must not make the condition unknown. */
const byAnyOf = (ids: number[]) => ids.map((equals) => ({ authorId: { not: null, equals } }));

/** Leaves out the threads that a long action is taking away. */
function stayingThreads(viewer: Viewer): Prisma.ThreadWhereInput | undefined {
  if (viewer.hidden.length === 0) return undefined;
  const started = byAnyOf(hiddenIds(viewer, 'authorId'));
  return {
    NOT: [
      ...hiddenIds(viewer, 'threadId').map((id) => ({ id })),
      ...started.map((byAuthor) => ({ ...byAuthor, categoryId: { not: null } })),
    ],
  };
}

/** The same for posts, as a list of conditions. Moderators see a removed post too. */
export function stayingPosts(viewer: Viewer): Prisma.PostWhereInput[] {
  if (viewer.hidden.length === 0 || can(viewer, 'posts.moderate')) return [];
  return [{ NOT: byAnyOf(hiddenIds(viewer, 'authorId')), thread: stayingThreads(viewer) }];
}

/** For choosing what an action applies to, which must not pass over what an earlier one has only hidden so far. */
export const ignoringJobs = (viewer: Viewer): Viewer => ({ ...viewer, hidden: [] });

/** The threads in lists: those with a public post. */
export function listedThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  return {
    categoryId: { in: viewer.categories.read },
    state: 'visible',
    ...stayingThreads(viewer),
  };
}

function seenPosts(viewer: Viewer): Prisma.PostWhereInput {
  if (can(viewer, 'posts.moderate')) return {};
  if (!viewer.member) return PUBLIC_POST;
  const seen = { removalId: null, OR: [{ held: false }, { authorId: viewer.member.id }] };
  return viewer.categories.moderate.length > 0
    ? { OR: [seen, inModeratedCategories(viewer)] }
    : seen;
}

function inModeratedCategories({ categories }: Viewer): Prisma.PostWhereInput {
  return { thread: { categoryId: { in: categories.moderate } } };
}

/** The posts in categories, without conversations. */
export function forumPosts(viewer: Viewer): Prisma.PostWhereInput {
  const inReadable = { thread: { categoryId: { in: viewer.categories.read } } };
  return { AND: [seenPosts(viewer), inReadable, ...stayingPosts(viewer)] };
}

export function ownConversations({ member }: Viewer): Prisma.ThreadWhereInput {
  return { categoryId: null, participants: { some: { memberId: member?.id ?? 0 } } };
}

/** What a member had received of the conversations that they were removed from. */
function keptMessages({ member }: Viewer): Prisma.PostWhereInput {
  return { isKept: true, keptFor: { some: { memberId: member?.id ?? 0 } } };
}

/** The messages that are the viewer's to read, and so to report. */
export function ownMessages(viewer: Viewer): Prisma.PostWhereInput {
  return { removalId: null, OR: [{ thread: ownConversations(viewer) }, keptMessages(viewer)] };
}

const disclosedTo = (viewer: Viewer): Prisma.PostWhereInput[] =>
  can(viewer, 'posts.moderate') ? [{ disclosed: true }] : [];

/** Every read of posts goes through this filter, or a narrower one such as `PUBLIC_POST`. */
export function visiblePosts(viewer: Viewer): Prisma.PostWhereInput {
  if (!viewer.member) return forumPosts(viewer);
  return {
    AND: {
      OR: [
        forumPosts(viewer),
        { AND: [ownMessages(viewer), ...stayingPosts(viewer)] },
        ...disclosedTo(viewer),
      ],
    },
  };
}

/** What the viewer wrote and someone else removed, in the categories that they read. It is shown on a page of its own. */
export function ownRemovedPosts({ member, categories }: Viewer): Prisma.PostWhereInput {
  const authorId = member?.id ?? 0;
  return {
    authorId,
    // As its index is worded.
    removalId: { not: null },
    removal: { OR: [{ byId: null }, { byId: { not: authorId } }] },
    thread: { categoryId: { in: categories.read } },
  };
}

/** What the viewer may approve or remove. A category moderator gets their categories alone. */
export function decidablePosts(viewer: Viewer): Prisma.PostWhereInput {
  return can(viewer, 'posts.moderate')
    ? visiblePosts(viewer)
    : { AND: inModeratedCategories(viewer) };
}

/** What the records of removals and of members may show. */
export function moderatedPosts(viewer: Viewer): Prisma.PostWhereInput {
  return can(viewer, 'members.suspend') ? visiblePosts(viewer) : decidablePosts(viewer);
}

/** What the viewer could see if it had not been removed, and so may bring back. */
export function restorablePosts(viewer: Viewer): Prisma.PostWhereInput {
  const inForum = {
    thread: { categoryId: { in: viewer.categories.read } },
    held: can(viewer, 'posts.moderate') ? undefined : false,
  };
  return { AND: { OR: [inForum, { thread: ownConversations(viewer) }, ...disclosedTo(viewer)] } };
}

/** A thread can be opened by whoever sees a post in it. A listed one has such a post, which spares the search. */
export function visibleThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  const inCategory = {
    categoryId: { in: viewer.categories.read },
    OR: [{ state: 'visible' }, { posts: { some: seenPosts(viewer) } }],
    ...stayingThreads(viewer),
  };
  if (!viewer.member) return inCategory;
  const inPart = [{ removalId: null, ...keptMessages(viewer) }, ...disclosedTo(viewer)].map(
    (some) => ({ categoryId: null, posts: { some } }),
  );
  return {
    AND: { OR: [inCategory, { state: 'visible', ...ownConversations(viewer) }, ...inPart] },
  };
}

/** The threads that the audit log may speak of: also those in a readable category that have no post left to see. */
export function auditedThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  return { OR: [{ categoryId: { in: viewer.categories.read } }, visibleThreads(viewer)] };
}

export const AUDIENCES = ['everyone', 'members', 'staff'] as const;

export type Audience = (typeof AUDIENCES)[number];

/** The audiences that the viewer is part of. */
export function audiencesOf(viewer: Viewer): string[] {
  return AUDIENCES.slice(0, can(viewer, OF_STAFF) ? 3 : viewer.member ? 2 : 1);
}

export const NOT_BANNED = {
  OR: [{ suspendedUntil: null }, { suspendedUntil: { lt: FURTHER_NOTICE } }],
};

/** Leaves out applicants and cleaned-up spammers, whose name and icon could still advertise. */
export function admittedMembers(viewer: Viewer): Prisma.MemberWhereInput {
  if (can(viewer, OF_STAFF)) return {};
  return { pending: false, OR: [NOT_BANNED, { posts: { some: PUBLIC_POST } }] };
}

/** Outside the audience of their profile, a member is known only to those who read a post of theirs. */
function knownMembers(viewer: Viewer): Prisma.MemberWhereInput {
  if (can(viewer, OF_STAFF)) return {};
  return {
    OR: [
      { profileAudience: { in: audiencesOf(viewer) } },
      { id: viewer.member?.id ?? 0 },
      { posts: { some: visiblePosts(viewer) } },
    ],
  };
}

export function visibleMembers(viewer: Viewer): Prisma.MemberWhereInput {
  const leaving = hiddenIds(viewer, 'memberId').map((id) => ({ NOT: { id } }));
  return { ...admittedMembers(viewer), AND: [knownMembers(viewer), ...leaving] };
}

/** Those whose uploaded icon the viewer sees. Members need it in conversations, whoever has written. */
export function membersWithVisibleIcon(viewer: Viewer): Prisma.MemberWhereInput {
  return viewer.member ? {} : knownMembers(viewer);
}
