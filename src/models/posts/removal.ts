import { canRemovePost } from '../../access/policies.js';
import { MODERATING } from '../../access/permissions.js';
import { can, type Account, type Viewer } from '../../access/viewer.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { forbidden } from '../../refusal.js';
import { about, record } from '../audit/recording.js';
import { summarise, type Thread } from '../threads/summary.js';
import { findPost, type PostInThread } from './reading.js';

/** Changes the matching posts, and everything that is derived from them. */
export async function changePosts(
  tx: Transaction,
  where: Prisma.PostWhereInput,
  data: Prisma.PostUncheckedUpdateManyInput,
): Promise<void> {
  const threads = await tx.post.groupBy({ by: ['threadId'], where });
  await tx.post.updateMany({ where, data });
  await summarise(
    tx,
    threads.map(({ threadId }) => threadId),
  );
}

/** Removes the matching posts as one act, which also settles the reports about them. */
export async function removePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  which: Prisma.PostWhereInput,
  spammer?: Account,
): Promise<void> {
  const where = { ...which, removalId: null };
  const suspension = spammer && {
    spammerId: spammer.id,
    priorLockedUntil: spammer.lockedUntil,
    priorLockReason: spammer.lockReason,
  };
  const removal = await tx.removal.create({
    data: { byId: viewer.member?.id, createdAt: forum.now(), ...suspension },
  });
  // An author cannot make a report go away by deleting what it is about.
  if (can(viewer, MODERATING))
    await tx.report.updateMany({ where: { post: where }, data: { open: false } });
  await changePosts(tx, where, { removalId: removal.id });
}

export async function findRemovablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canRemovePost(viewer, post.thread, post)) throw forbidden();
  return post;
}

/** Returns the thread as it is afterwards, and where in it the post stood. */
export function removePost(
  forum: Forum,
  viewer: Viewer,
  id: number,
): Promise<{ thread: Thread; position: number }> {
  return forum.db.write(async (tx) => {
    const post = await findRemovablePost(tx, viewer, id);
    await removePosts(forum, tx, viewer, { id });
    if (post.authorId !== viewer.member?.id)
      await record(forum, tx, viewer, 'post.removed', about(post));
    const thread = await tx.thread.findUniqueOrThrow({ where: { id: post.threadId } });
    return { thread, position: Math.min(post.position, thread.postCount) };
  });
}
