import { noSql, sql, type Prisma } from '../db/database.js';
import { amongSql } from '../db/id-list-sql.js';
import { OF_STAFF } from './permissions.js';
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
  return { AND: [seenPosts(viewer), { thread: { categoryId: { in: viewer.categories.read } } }] };
}

export function ownConversations({ member }: Viewer): Prisma.ThreadWhereInput {
  return { participants: { some: { memberId: member?.id ?? 0 } } };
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

/** Every read of posts goes through this filter, its SQL form, or a narrower one such as `PUBLIC_POST`. */
export function visiblePosts(viewer: Viewer): Prisma.PostWhereInput {
  if (!viewer.member) return forumPosts(viewer);
  return {
    AND: {
      OR: [forumPosts(viewer), ownMessages(viewer), ...disclosedTo(viewer)],
    },
  };
}

/** What the viewer wrote and someone else removed, in the categories that they read. It is shown on a page of its own. */
export function ownRemovedPosts({ member, categories }: Viewer): Prisma.PostWhereInput {
  const authorId = member?.id ?? 0;
  return {
    authorId,
    removal: { OR: [{ byId: null }, { byId: { not: authorId } }] },
    thread: { categoryId: { in: categories.read } },
  };
}

/** What the moderation pages may show. A category moderator gets their categories alone. */
export function moderatedPosts(viewer: Viewer): Prisma.PostWhereInput {
  return can(viewer, ['posts.moderate', 'members.suspend'])
    ? visiblePosts(viewer)
    : { AND: inModeratedCategories(viewer) };
}

/** What the viewer could see if it had not been removed, and so may bring back. */
export function restorablePosts(viewer: Viewer): Prisma.PostWhereInput {
  const inForum = {
    thread: { categoryId: { in: viewer.categories.read } },
    held: can(viewer, 'posts.moderate') ? undefined : false,
  };
  return { AND: { OR: [inForum, { thread: ownConversations(viewer) }, ...disclosedTo(viewer)] } };
}

/** A thread can be opened by whoever sees a post in it. */
export function visibleThreads(viewer: Viewer): Prisma.ThreadWhereInput {
  const inCategory = {
    categoryId: { in: viewer.categories.read },
    posts: { some: seenPosts(viewer) },
  };
  if (!viewer.member) return inCategory;
  const inPart = [{ removalId: null, ...keptMessages(viewer) }, ...disclosedTo(viewer)].map(
    (some) => ({ categoryId: null, posts: { some } }),
  );
  return {
    AND: { OR: [inCategory, { state: 'visible', ...ownConversations(viewer) }, ...inPart] },
  };
}

/** COALESCE keeps a planner from the index of categories, from which it would have to sort every thread. */
const readableSql = (viewer: Viewer): Prisma.Sql =>
  amongSql(sql`COALESCE(t."categoryId", 0)`, viewer.categories.read);

/** `listedThreads` in SQL, for a thread `t`. A test holds the two to the same answers. */
export function listedThreadsSql(viewer: Viewer): Prisma.Sql {
  return sql`(t."state" = 'visible' AND ${readableSql(viewer)})`;
}

/** `visiblePosts` in SQL, for a post `p` and its thread `t`. */
export function visiblePostsSql(viewer: Viewer): Prisma.Sql {
  const memberId = viewer.member?.id ?? 0;
  const { moderate } = viewer.categories;
  const inForum = can(viewer, 'posts.moderate')
    ? sql`${readableSql(viewer)} OR p."disclosed"`
    : sql`${readableSql(viewer)} AND p."removalId" IS NULL AND (NOT p."held" OR p."authorId" = ${memberId})
        ${moderate.length > 0 ? sql`OR COALESCE(t."categoryId", 0) IN (${moderate})` : noSql}`;
  return sql`(${inForum} OR t."categoryId" IS NULL AND p."removalId" IS NULL AND (
    EXISTS (SELECT 1 FROM "Participant" WHERE "threadId" = t."id" AND "memberId" = ${memberId})
    OR p."isKept" AND EXISTS (SELECT 1 FROM "KeptMessage" WHERE "postId" = p."id" AND "memberId" = ${memberId})))`;
}

/** `ownRemovedPosts` in SQL. */
export function ownRemovedPostsSql(viewer: Viewer): Prisma.Sql {
  const memberId = viewer.member?.id ?? 0;
  return sql`(p."authorId" = ${memberId} AND ${readableSql(viewer)}
    AND EXISTS (SELECT 1 FROM "Removal" WHERE "id" = p."removalId" AND COALESCE("byId", 0) <> ${memberId}))`;
}

/** `visibleThreads` in SQL. */
export function visibleThreadsSql(viewer: Viewer): Prisma.Sql {
  return sql`(${listedThreadsSql(viewer)} OR (t."categoryId" IS NULL OR ${readableSql(viewer)})
    AND EXISTS (SELECT 1 FROM "Post" p WHERE p."threadId" = t."id" AND ${visiblePostsSql(viewer)}))`;
}

/** The threads that the audit log may speak of: also those in a readable category that have no post left to see. */
export function auditedThreadsSql(viewer: Viewer): Prisma.Sql {
  return sql`(${readableSql(viewer)} OR ${visibleThreadsSql(viewer)})`;
}

export const AUDIENCES = ['everyone', 'members', 'staff'] as const;

export type Audience = (typeof AUDIENCES)[number];

/** The audiences that the viewer is part of. */
export function audiencesOf(viewer: Viewer): string[] {
  return AUDIENCES.slice(0, can(viewer, OF_STAFF) ? 3 : viewer.member ? 2 : 1);
}

/**
 * Leaves out applicants and cleaned-up spammers, whose name and icon could still advertise. Outside
 * the audience of their profile, a member is known only to those who read a post of theirs.
 */
export function visibleMembers(viewer: Viewer): Prisma.MemberWhereInput {
  if (can(viewer, OF_STAFF)) return {};
  return {
    pending: false,
    OR: [
      { suspendedUntil: null },
      { suspendedUntil: { lt: FURTHER_NOTICE } },
      { posts: { some: PUBLIC_POST } },
    ],
    AND: {
      OR: [
        { profileAudience: { in: audiencesOf(viewer) } },
        { id: viewer.member?.id ?? 0 },
        { posts: { some: visiblePosts(viewer) } },
      ],
    },
  };
}

/** Whether the viewer sees the icon that a member `m` uploaded. Members need it in conversations, whoever has written. */
export function uploadedIconSql(viewer: Viewer): Prisma.Sql {
  if (viewer.member) return sql`TRUE`;
  return sql`(m."profileAudience" = 'everyone' OR EXISTS (
    SELECT 1 FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" WHERE p."authorId" = m."id" AND ${visiblePostsSql(viewer)}))`;
}

/** `visibleMembers` in SQL, for a member `m`, whatever the audience of their profile. */
export function visibleMembersSql(viewer: Viewer): Prisma.Sql {
  if (can(viewer, OF_STAFF)) return sql`TRUE`;
  return sql`(NOT m."pending" AND (m."suspendedUntil" IS NULL OR m."suspendedUntil" < ${FURTHER_NOTICE}
    OR EXISTS (SELECT 1 FROM "Post" WHERE "authorId" = m."id" AND NOT "held" AND "removalId" IS NULL)))`;
}
