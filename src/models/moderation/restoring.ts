// Brings back one post of a removal, or any number.

import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, found } from '../../base/refusal.js';
import type { Prisma, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { evenly, startJob, type JobKind, type Work } from '../jobs.js';
import { announcePosts, ANNOUNCING, changePosts } from '../posts/changing.js';
import { byThread, claimPosts, idsOf, refuseIfAnyClaimed } from '../threads/in-steps.js';

/** The threads that have gone whole, with these posts or after them, and whose titles they would bring back. */
async function goneThreads(
  tx: Transaction,
  removalId: number,
  ids: number[],
): Promise<{ threadId: number; removalId: number | null }[]> {
  const firsts = await tx.post.groupBy({
    by: 'threadId',
    where: { id: { in: ids }, removalId, thread: { state: 'removed', categoryId: { not: null } } },
    _min: { createdAt: true },
  });
  const gone = [];
  for (const { threadId, _min } of firsts) {
    const earlier = await tx.post.findFirst({
      where: { threadId, createdAt: { lt: found(_min.createdAt) }, removalId: { gte: removalId } },
      select: { threadId: true, removalId: true },
      orderBy: { createdAt: 'asc' },
    });
    if (earlier) gone.push(earlier);
  }
  return gone;
}

interface Restoring {
  removalId: number;
  /** Of the whole act, which is then forgotten. */
  isUndo?: boolean;
  isCleanUp?: boolean;
}

const reveal: Work<Restoring> = async ({ forum, tx, details: { removalId } }, ids) => {
  const where = { id: { in: ids }, removalId };
  // A clean-up is undone even so. What it took from such a thread comes back with the thread.
  for (const { threadId, removalId: later } of await goneThreads(tx, removalId, ids))
    await tx.post.updateMany({ where: { ...where, threadId }, data: { removalId: later } });
  const data = { removalId: null, revealedAt: forum.now(), revealedFromId: null };
  await changePosts(forum, tx, { where, data });
};

const announce: Work<Restoring> = (step, ids) =>
  announcePosts(step, 'post.restored', { id: { in: ids }, removalId: null });

export const RESTORATION: JobKind<Restoring> = {
  name: 'restoration',
  title: say('Bringing posts back'),
  stages: [
    ['posts', byThread(reveal)],
    ['posts', evenly(ANNOUNCING, announce)],
  ],
  async finish({ tx, details: { removalId: id, isUndo } }) {
    if (isUndo) await tx.removal.deleteMany({ where: { id, posts: { none: {} } } });
  },
};

/** Brings back the matching posts of a removal, with the reports that it settled. Returns the lowest of their ids. */
export async function restorePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  details: Restoring,
  which: Prisma.PostWhereInput,
): Promise<number | undefined> {
  const { removalId, isUndo, isCleanUp } = details;
  // The removal may be under way, and have taken only what the viewer cannot see so far.
  if (isUndo) await refuseIfAnyClaimed(tx, { removalId });
  const all = await claimPosts(tx, { ...which, removalId });
  const firsts = all.filter(({ threadId }, at) => threadId !== all[at - 1]?.threadId);
  if (!isCleanUp && (await goneThreads(tx, removalId, idsOf(firsts))).length > 0)
    throw conflict(
      say('The whole thread has been removed, so this stays hidden. Bring the thread back first.'),
    );
  await tx.report.updateMany({
    where: { removalId, post: which },
    data: { open: true, removalId: null },
  });
  const posts = idsOf(all);
  await startJob(RESTORATION, { forum, tx, actor: viewer, details, lists: { posts } });
  return posts.toSorted((a, b) => a - b)[0];
}
