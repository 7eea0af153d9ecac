import type { Author, Viewer } from '../../access/viewer.js';
import { forumPosts, visiblePosts } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { fingerprint } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { found, Refusal } from '../../refusal.js';
import type { Attachment } from '../attachments/storing.js';
import { sliced, type Slice, type SliceQuery } from '../cursors.js';
import { AUTHOR } from '../members/authors.js';
import { paged, type Paged } from '../paging.js';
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
  const where = { postId: { in: posts.map(({ id }) => id) } };
  const attachments = await db.attachment.findMany({ where, orderBy: { id: 'asc' } });
  const likes =
    viewer.member && posts.some(({ likeCount }) => likeCount)
      ? await db.like.findMany({ where: { memberId: viewer.member.id, ...where } })
      : [];
  return posts.map((post) => ({
    ...freshlyRendered(forum, post),
    attachments: attachments.filter(({ postId }) => postId === post.id),
    isLiked: likes.some(({ postId }) => postId === post.id),
  }));
}

export async function findPost(db: Reader, viewer: Viewer, id: number): Promise<PostInThread> {
  return found(
    await db.post.findFirst({ where: { id, ...visiblePosts(viewer) }, include: IN_THREAD }),
  );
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
    const posts = await forum.db.read.post.findMany({
      where: {
        threadId: thread.id,
        position: { gt: skip || -1, lte: skip + take },
        ...visiblePosts(viewer),
      },
      orderBy: [{ position: 'asc' }, { createdAt: 'asc' }, { id: 'asc' }],
      include: { author: AUTHOR },
    });
    return shown(forum, viewer, posts);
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
