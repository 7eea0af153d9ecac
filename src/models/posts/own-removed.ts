// What moderators removed stays readable to whoever wrote it.

import type { Viewer } from '../../access/viewer.js';
import { ownRemovedPosts } from '../../access/visibility.js';
import { withoutMarks } from '../../content/embeds.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { IN_THREAD, type PostInThread } from './reading.js';

export type RemovedPost = PostInThread & {
  removal: Pick<Prisma.RemovalModel, 'reason' | 'spamAuthorId' | 'createdAt'> | null;
};

const WITH_REMOVAL = {
  include: {
    ...IN_THREAD,
    removal: { select: { reason: true, spamAuthorId: true, createdAt: true } },
  },
  orderBy: [{ removalId: 'desc' }, { id: 'asc' }],
} satisfies Prisma.PostFindManyArgs;

/** A thread that is out of sight may have been given its title since, so only its own author is shown that. */
export function withKnownTitle<T extends PostInThread>({ member, t }: Viewer, post: T): T {
  const { state, authorId } = post.thread;
  if (post.removalId === null || state === 'visible' || authorId === member?.id) return post;
  return {
    ...post,
    thread: { ...post.thread, title: t('A removed thread') },
  };
}

export async function removedPostsOf(
  { db }: Forum,
  viewer: Viewer,
  where: Prisma.PostWhereInput,
  window: { skip?: number; take: number },
): Promise<RemovedPost[]> {
  if (!viewer.member) return [];
  const posts = await db.read.post.findMany({
    where: { ...where, ...ownRemovedPosts(viewer) },
    ...WITH_REMOVAL,
    ...window,
  });
  return posts.map((post) => ({ ...withKnownTitle(viewer, post), html: withoutMarks(post.html) }));
}
