import type { Prisma, Transaction } from '../../db/database.js';
import { recordEvent, type Actor } from '../events/events.js';
import type { Forum } from '../forum.js';
import type { Step } from '../jobs.js';
import { reviewNewcomers } from '../members/newcomers.js';
import { refreshThreads } from '../threads/in-steps.js';

interface Change {
  /** No more than a step's worth. */
  where: Prisma.PostWhereInput;
  data: Prisma.PostUncheckedUpdateManyInput;
}

/** Changes the matching posts, and everything that is derived from them. */
export async function changePosts(
  forum: Forum,
  tx: Transaction,
  { where, data }: Change,
): Promise<void> {
  const posts = await tx.post.findMany({ where, select: { threadId: true, authorId: true } });
  await tx.post.updateMany({ where, data });
  await refreshThreads(
    forum,
    tx,
    posts.map(({ threadId }) => threadId),
  );
  await reviewNewcomers(forum, tx, [...new Set(posts.flatMap(({ authorId }) => authorId ?? []))]);
}

/** The effort of an event. */
export const ANNOUNCING = 1 / 5;

/** Records an event for each matching post. A job does so once it has changed them all, since a follower goes by what it finds. */
export async function announcePosts(
  { forum, tx, actor }: Pick<Step<unknown>, 'forum' | 'tx' | 'actor'>,
  type: `post.${'published' | 'held' | 'removed' | 'restored' | 'erased'}`,
  where: Prisma.PostWhereInput,
): Promise<void> {
  const posts = await tx.post.findMany({
    where,
    select: { id: true, threadId: true },
    orderBy: [{ threadId: 'asc' }, { id: 'asc' }],
  });
  await recordEvent(
    forum,
    tx,
    actor,
    posts.map(({ id, threadId }) => ({ type, postId: id, threadId })),
  );
}

/** Both, for one post. */
export async function changePost(
  forum: Forum,
  tx: Transaction,
  actor: Actor,
  type: 'post.published' | 'post.held',
  { where, data }: Change & { where: { id: number } },
): Promise<void> {
  await changePosts(forum, tx, { where, data });
  await announcePosts({ forum, tx, actor }, type, where);
}
