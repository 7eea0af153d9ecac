import { isPublic } from '../../access/policies.js';
import type { Author, Viewer } from '../../access/viewer.js';
import { forumPosts, visiblePosts, visiblePostsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { PAGE_SIZE } from '../../config/limits.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import type { Attachment } from '../attachments/storing.js';
import { sliced, type Slice, type SliceQuery } from '../core/cursors.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import { AUTHOR } from '../members/authors.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import { freshlyRendered } from './rendering.js';

export interface Post extends Prisma.PostModel {
  author: Author | null;
  /** Where it is known, and spares a query. */
  hasFiles?: boolean;
}

export interface PostInThread extends Post {
  thread: Thread;
}

export type WithDetails<T> = T & { attachments: Attachment[]; isLiked: boolean };

const RECENT_POSTS = 10;

export const IN_THREAD = { author: AUTHOR, thread: true } as const;

/** Adds what a post is shown with. */
export async function withDetails<T extends Post>(
  forum: Forum,
  viewer: Viewer,
  posts: T[],
): Promise<WithDetails<T>[]> {
  const ids = posts.filter(({ hasFiles = true }) => hasFiles).map(({ id }) => id);
  const attachments =
    ids.length > 0
      ? await forum.db.read.$queryRaw<Attachment[]>`
          SELECT * FROM "Attachment" WHERE "postId" IN (${ids}) ORDER BY "postId", "id"`
      : [];
  const liked = await likedAmong(forum, viewer, posts);
  return posts.map((post) =>
    Object.assign(freshlyRendered(forum, post), {
      attachments: attachments.filter(({ postId }) => postId === post.id),
      isLiked: liked.has(post.id),
    }),
  );
}

/** The ids of those of these posts that the viewer likes. */
export async function likedAmong(
  { db }: Forum,
  { member }: Viewer,
  posts: { id: number; likeCount: number }[],
): Promise<Set<number>> {
  const ids = posts.filter(({ likeCount }) => likeCount).map(({ id }) => id);
  if (!member || ids.length === 0) return new Set();
  const likes = await db.read.$queryRaw<{ postId: number }[]>`
    SELECT "postId" FROM "Like" WHERE "memberId" = ${member.id} AND "postId" IN (${ids})`;
  return new Set(likes.map(({ postId }) => postId));
}

/** The visible posts that a condition on `p` picks, which may go on to order them. */
async function postsWhere(db: Reader, viewer: Viewer, condition: Prisma.Sql): Promise<Post[]> {
  const rows = await db.$queryRaw<(Post & Omit<Author, 'id'>)[]>`
    SELECT p.*, m."handle", m."displayName", m."iconVersion",
      (SELECT 1 FROM "Attachment" a WHERE a."postId" = p."id" LIMIT 1) AS "hasFiles"
    FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" LEFT JOIN "Member" m ON m."id" = p."authorId"
    WHERE ${visiblePostsSql(viewer)} AND ${condition}`;
  return rows.map((row) => {
    const { authorId: id, handle, displayName, iconVersion, hasFiles } = row;
    return Object.assign(row, {
      author: id === null ? null : { id, handle, displayName, iconVersion },
      hasFiles: Boolean(hasFiles),
    });
  });
}

function onPage({ id }: Thread, skip: number): Prisma.Sql {
  return sql`p."threadId" = ${id} AND p."position" > ${skip || -1} AND p."position" <= ${skip + PAGE_SIZE}`;
}

export async function findPost(db: Reader, viewer: Viewer, id: number): Promise<PostInThread> {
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
): Promise<Paged<WithDetails<Post>>> {
  return paged(thread.postCount, page, async ({ skip }) => {
    const condition = sql`${onPage(thread, skip)} ORDER BY p."position", p."createdAt", p."id"`;
    return withDetails(forum, viewer, await postsWhere(forum.db.read, viewer, condition));
  });
}

/** Without a held or removed post, a page of a thread in a category is the same for all who can open it. Otherwise nothing. */
export async function listPostsIfPublic(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  page: number,
): Promise<Paged<WithDetails<Post>> | undefined> {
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

export async function recentPostsBy(
  forum: Forum,
  viewer: Viewer,
  authorId: number,
): Promise<PostInThread[]> {
  const posts = await forum.db.read.post.findMany({
    where: { authorId, removalId: null, ...forumPosts(viewer) },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    include: IN_THREAD,
    take: RECENT_POSTS,
  });
  return withDetails(forum, viewer, posts);
}
