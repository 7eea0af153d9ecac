import { isPublic } from '../../access/policies.js';
import type { Author, Viewer } from '../../access/viewer.js';
import { forumPosts, visiblePosts, visiblePostsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { PAGE_SIZE } from '../../config/limits.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import { sliced, type Slice, type SliceQuery } from '../paging/cursors.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { AUTHOR } from '../members/authors.js';
import { findThread, type VersionedThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import { withDetails, withParts, type Post, type WithDetails, type WithParts } from './details.js';

export interface PostInThread extends Post {
  thread: Thread;
}

const RECENT_POSTS = 10;

export const IN_THREAD = { author: AUTHOR, thread: true } as const;

/** The visible posts that a condition on `p` picks, which may go on to order them. */
async function postsWhere(db: Reader, viewer: Viewer, condition: Prisma.Sql): Promise<Post[]> {
  const rows = await db.$queryRaw<(Post & Omit<Author, 'id'>)[]>`
    SELECT p.*, m."handle", m."displayName", m."iconVersion",
      (SELECT 1 FROM "Attachment" a WHERE a."postId" = p."id" LIMIT 1) AS "hasFiles",
      (SELECT 1 FROM "Poll" WHERE "postId" = p."id") AS "hasPoll",
      (SELECT 1 FROM "Post" r WHERE r."replyToId" = p."id" LIMIT 1) AS "hasReplies"
    FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" LEFT JOIN "Member" m ON m."id" = p."authorId"
    WHERE ${visiblePostsSql(viewer)} AND ${condition}`;
  return rows.map((row) => {
    const { authorId: id, handle, displayName, iconVersion, hasFiles, hasPoll, hasReplies } = row;
    return Object.assign(row, {
      author: id === null ? null : { id, handle, displayName, iconVersion },
      hasFiles: Boolean(hasFiles),
      hasPoll: Boolean(hasPoll),
      hasReplies: Boolean(hasReplies),
    });
  });
}

function onPage({ id }: Thread, skip: number): Prisma.Sql {
  return sql`p."threadId" = ${id} AND p."position" > ${skip || -1} AND p."position" <= ${skip + PAGE_SIZE}`;
}

/** The public posts of a thread that a condition on `p` picks, in order. */
export function publicPostsOf(
  db: Reader,
  viewer: Viewer,
  { id }: Thread,
  which: Prisma.Sql,
): Promise<Post[]> {
  return postsWhere(
    db,
    viewer,
    sql`${which} AND p."threadId" + 0 = ${id} AND NOT p."held" AND p."removalId" IS NULL ORDER BY p."position"`,
  );
}

export async function publicPostOf(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  id?: number | null,
): Promise<Post | undefined> {
  return id ? (await publicPostsOf(db, viewer, thread, sql`p."id" = ${id}`))[0] : undefined;
}

export async function findPost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<Post & { thread: VersionedThread }> {
  const post = found((await postsWhere(db, viewer, sql`p."id" = ${id}`))[0]);
  return Object.assign(post, { thread: await findThread(db, viewer, post.threadId) });
}

/**
 * A page is 20 public posts, the same for everyone. A held or removed post shares the position of
 * the public one before it, and so appears as an extra to those who may see it.
 */
export function listPosts(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  page: number,
): Promise<Paged<WithParts<Post>>> {
  return paged(thread.postCount, page, async ({ skip }) => {
    const condition = sql`${onPage(thread, skip)} ORDER BY p."position", p."createdAt", p."id"`;
    return withParts(forum, viewer, await postsWhere(forum.db.read, viewer, condition));
  });
}

/** Without a held or removed post, a page of a thread in a category is the same for all who can open it. Otherwise nothing. */
export async function listPostsIfPublic(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  page: number,
): Promise<Paged<WithParts<Post>> | undefined> {
  const seesAll: Viewer = { ...viewer, member: null, permissions: ['posts.moderate'] };
  const posts = await listPosts(forum, seesAll, thread, page);
  return posts.items.every(isPublic) ? posts : undefined;
}

export function slicePosts(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  query: SliceQuery,
): Promise<Slice<WithDetails<PostInThread>>> {
  const { after } = query;
  const time = new Date(after?.time ?? 0);
  const later = after && {
    createdAt: { gte: time },
    OR: [{ createdAt: { gt: time } }, { id: { gt: after.id } }],
  };
  const load = async (take: number) => {
    const posts = await forum.db.read.post.findMany({
      where: { threadId: thread.id, ...later, ...visiblePosts(viewer) },
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      include: { author: AUTHOR },
      take,
    });
    return withDetails(
      forum,
      viewer,
      posts.map((post) => ({ ...post, thread })),
    );
  };
  return sliced(query, load, ({ id, createdAt }) => ({ id, time: createdAt.getTime() }));
}

export function recentPostsBy(
  forum: Forum,
  viewer: Viewer,
  authorId: number,
): Promise<PostInThread[]> {
  return forum.db.read.post.findMany({
    where: { authorId, removalId: null, ...forumPosts(viewer) },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    include: IN_THREAD,
    take: RECENT_POSTS,
  });
}
