// Removes one post or any number, as one act that can be undone.

import type { Viewer } from '../../access/viewer.js';
import { ignoringJobs, visiblePosts } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordHiding, startReadBatch } from '../following/batches.js';
import type { Forum } from '../forum.js';
import { evenly, startJob, type JobKind, type Work } from '../jobs.js';
import { byThread, claimPosts, idsOf, lastPostIdIn, postsInOrder } from '../threads/in-steps.js';
import { announcePosts, ANNOUNCING, changePosts } from './changing.js';

/** A post, a thread, or a member's posts and the threads that they started. */
type Target = { id: number } | { threadId: number } | { authorId: number };

/** Each has an index of its own, and no post is in two. */
function partsOf(target: Target): Prisma.PostWhereInput[] {
  if (!('authorId' in target)) return [target];
  const { authorId } = target;
  const theirs = { authorId: { not: null, equals: authorId }, categoryId: { not: null } };
  return [{ thread: theirs }, { authorId, thread: { NOT: theirs } }];
}

interface Removing {
  removalId: number;
  target: Target;
  batch: string;
  /** The forum's newest post when it began. */
  lastPostId: number;
}

const hide: Work<Removing> = async ({ forum, tx, details: { removalId, batch } }, ids) => {
  const where = { id: { in: ids } };
  await recordHiding(forum, tx, where);
  await changePosts(forum, tx, { where, data: { removalId } });
  // If they are restored, they are unread for whoever read past their place meanwhile.
  await startReadBatch(tx, ids, batch);
};

const announce: Work<Removing> = (step, ids) =>
  announcePosts(step, 'post.removed', { id: { in: ids } });

export const REMOVAL: JobKind<Removing> = {
  name: 'removal',
  title: say('Removing posts'),
  stages: [
    ['posts', byThread(hide)],
    ['posts', evenly(ANNOUNCING, announce)],
  ],
  // A reply that was on its way when the thread went would keep its title up.
  async finish(step) {
    const { target, lastPostId } = step.details;
    const where = { OR: partsOf(target), id: { gt: lastPostId }, removalId: null };
    const late = idsOf(await postsInOrder(step.tx, where));
    if (late.length === 0) return;
    await hide(step, late);
    await announce(step, late);
  },
};

/** Records an act of removing, which has no posts yet. */
export async function beginRemoval(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  about: Partial<Prisma.RemovalCreateManyInput>,
): Promise<number> {
  const data = { ...about, byId: viewer.member?.id, createdAt: forum.now() };
  return (await tx.removal.create({ data })).id;
}

/** Removes those of the posts that the viewer can see, and settles the reports about them. Returns how many go. */
export async function removePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  removalId: number,
  target: Target,
): Promise<number> {
  const seen = partsOf(target).map((part) => ({ AND: [part, visiblePosts(ignoringJobs(viewer))] }));
  const all = await claimPosts(tx, ...seen);
  // An author cannot make a report go away by deleting what it is about.
  const ofOthers = { OR: [{ authorId: null }, { authorId: { not: viewer.member?.id ?? 0 } }] };
  await tx.report.updateMany({
    where: { open: true, post: { AND: [{ OR: seen }, ofOthers] } },
    data: { open: false, removalId },
  });
  const posts = idsOf(all.filter((post) => post.removalId === null));
  const reserved = idsOf(all.filter((post) => post.removalId !== null));
  const lastPostId = await lastPostIdIn(tx);
  await startJob(REMOVAL, {
    forum,
    tx,
    actor: viewer,
    details: { removalId, target, batch: `removal${removalId}from${posts[0]}`, lastPostId },
    lists: { posts, reserved },
    hides: 'id' in target ? {} : target,
  });
  return posts.length;
}
