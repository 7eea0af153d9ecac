import type { Author, Viewer } from '../../access/viewer.js';
import { forumPosts, visiblePosts, visiblePostsSql } from '../../access/visibility.js';
import { sql, sqlList, type Prisma, type Reader } from '../../db/database.js';
import { fingerprint } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { found, Refusal } from '../../refusal.js';
import type { Attachment } from '../attachments/storing.js';
import { sliced, type Slice, type SliceQuery } from '../cursors.js';
import { AUTHOR, authorsById } from '../members/authors.js';
import { paged, type Paged } from '../paging.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import { freshlyRendered } from './rendering.js';

export interface Post extends Prisma.PostModel {
  author: Author | null;
}

export interface PostInThread extends Post {
  thread: Thread;
}

export type Shown<T> = T & { attachments: Attachment[]; isLiked: boolean };

const RECENT_POSTS = 10;

export const IN_THREAD = { author: AUTHOR, thread: true } as const;

/** A form carries this, so that nobody approves or overwrites text that they have not seen. */
export function versionOf(post: { body: string }, thread: Thread): string {
  return fingerprint(JSON.stringify([thread.title, post.body]));
}

export function refuseIfChanged(post: PostInThread, seen: string | undefined): void {
  if (seen && seen !== versionOf(post, post.thread)) {
    throw new Refusal(
      409,
      say('This post was changed after you opened it. Read it as it is now, then try again.'),
    );
  }
}

/** Adds what a post is shown with. */
export async function shown<T extends Post>(
  forum: Forum,
  viewer: Viewer,
  posts: T[],
): Promise<Shown<T>[]> {
  const db = forum.db.read;
  const ids = sqlList([0, ...posts.map(({ id }) => id)]);
  const attachments = await db.$queryRaw<
    Attachment[]
  >`SELECT * FROM "Attachment" WHERE "postId" IN (${ids}) ORDER BY "postId", "id"`;
  const likes =
    viewer.member && posts.some(({ likeCount }) => likeCount)
      ? await db.$queryRaw<
          Prisma.LikeModel[]
        >`SELECT * FROM "Like" WHERE "memberId" = ${viewer.member.id} AND "postId" IN (${ids})`
      : [];
  return posts.map((post) =>
    Object.assign(freshlyRendered(forum, post), {
      attachments: attachments.filter(({ postId }) => postId === post.id),
      isLiked: likes.some(({ postId }) => postId === post.id),
    }),
  );
}

/** The visible posts that a condition on `p` picks, which may go on to order them. */
async function postsWhere(db: Reader, viewer: Viewer, condition: Prisma.Sql): Promise<Post[]> {
  const posts = await db.$queryRaw<Prisma.PostModel[]>`
    SELECT p.* FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" WHERE ${visiblePostsSql(viewer)} AND ${condition}`;
  const authors = await authorsById(
    db,
    posts.flatMap(({ authorId }) => authorId ?? []),
  );
  return posts.map((post) =>
    Object.assign(post, { author: authors.get(post.authorId ?? 0) ?? null }),
  );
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
): Promise<Paged<Shown<Post>>> {
  return paged(thread.postCount, page, async ({ skip, take }) => {
    const condition = sql`p."threadId" = ${thread.id} AND p."position" > ${skip || -1} AND p."position" <= ${skip + take}
      ORDER BY p."position", p."createdAt", p."id"`;
    return shown(forum, viewer, await postsWhere(forum.db.read, viewer, condition));
  });
}

export function slicePosts(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  query: SliceQuery,
): Promise<Slice<Shown<PostInThread>>> {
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
    return shown(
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
  return shown(forum, viewer, posts);
}
