import { z } from 'zod';
import { canModeratePost, canRemovePost } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { conflict, forbidden } from '../../base/refusal.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { recordAudit, subjectOfPost } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import { recordHiding, startReadBatch } from '../following/batches.js';
import { blankOr, checkbox, reason } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { reviewNewcomers } from '../members/newcomers.js';
import { refreshSummaries, type Thread } from '../threads/summary.js';
import { beginsThread } from './openings.js';
import { findPost, type PostInThread } from './reading.js';

/** What a moderator can say of a removal. */
export const removalForm = z.object({
  reason: blankOr(reason).describe('For moderators. The author is shown it.'),
  isSpam: checkbox.describe(
    'For moderators. The spam filter learns from the post. One that began a thread takes the thread along.',
  ),
});

export type RemovalInput = Partial<z.infer<typeof removalForm>>;

/** Changes the matching posts, and everything that is derived from them. Returns their ids. */
export async function changePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  type: 'post.published' | 'post.held' | 'post.removed' | 'post.restored',
  { where, data }: { where: Prisma.PostWhereInput; data: Prisma.PostUncheckedUpdateManyInput },
): Promise<number[]> {
  const posts = await tx.post.findMany({
    where,
    select: { id: true, threadId: true, authorId: true },
    orderBy: { id: 'asc' },
  });
  await tx.post.updateMany({ where, data });
  await refreshSummaries(tx, [...new Set(posts.map(({ threadId }) => threadId))]);
  await reviewNewcomers(forum, tx, [...new Set(posts.flatMap(({ authorId }) => authorId ?? []))]);
  await recordEvent(
    forum,
    tx,
    viewer,
    posts.map(({ id, threadId }) => ({ type, postId: id, threadId })),
  );
  return posts.map(({ id }) => id);
}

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

/** Removes the matching posts that the viewer can see, and settles the reports about them. Returns how many went. */
export async function removePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  removalId: number,
  which: Prisma.PostWhereInput,
): Promise<number> {
  const seen = { AND: [which, visiblePosts(viewer)] };
  // An author cannot make a report go away by deleting what it is about.
  const ofOthers = { OR: [{ authorId: null }, { authorId: { not: viewer.member?.id ?? 0 } }] };
  await tx.report.updateMany({
    where: { open: true, post: { AND: [seen, ofOthers] } },
    data: { open: false, removalId },
  });
  const where = { ...seen, removalId: null };
  await recordHiding(forum, tx, where);
  const ids = await changePosts(forum, tx, viewer, 'post.removed', { where, data: { removalId } });
  // If they are restored, they are unread for whoever read past their place meanwhile.
  await startReadBatch(tx, ids, `removal${removalId}from${ids[0]}`);
  return ids.length;
}

/** Brings back the matching posts of a removal, with the reports that it settled. */
export async function restorePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  removalId: number,
  which: Prisma.PostWhereInput,
): Promise<void> {
  await tx.report.updateMany({
    where: { removalId, post: which },
    data: { open: true, removalId: null },
  });
  await changePosts(forum, tx, viewer, 'post.restored', {
    where: { ...which, removalId },
    data: { removalId: null, revealedAt: forum.now(), revealedFromId: null },
  });
}

/** For a moderator who acts on a post as it was on their page. */
export async function refuseIfRemoved(
  db: Reader,
  { removalId, authorId }: PostInThread,
): Promise<void> {
  if (removalId === null) return;
  const by = await db.member.findFirst({ where: { removals: { some: { id: removalId } } } });
  throw conflict(
    !by
      ? say('This post has been removed meanwhile.')
      : by.id === authorId
        ? say('Its author has deleted this post meanwhile.')
        : say('{name} has removed this post meanwhile.', { name: by.displayName }),
  );
}

export async function findRemovablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (canModeratePost(viewer, post.thread, post)) await refuseIfRemoved(db, post);
  if (!canRemovePost(viewer, post.thread, post)) throw forbidden();
  return post;
}

/** Returns the thread as it is afterwards, and where in it the post stood. */
export function removePost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: RemovalInput = {},
): Promise<{ thread: Thread; position: number; isOwn: boolean }> {
  return forum.db.write(async (tx) => {
    const post = await findRemovablePost(tx, viewer, id);
    const isOwn = post.authorId === viewer.member?.id;
    const { reason, isSpam } = isOwn ? {} : input;
    // Or the spammer's title would stay, over someone else's reply.
    const which = isSpam && (await beginsThread(tx, post)) ? { threadId: post.threadId } : { id };
    const spamAuthorId = isSpam ? (post.authorId ?? 0) : undefined;
    const removalId = await beginRemoval(forum, tx, viewer, { reason, spamAuthorId });
    await removePosts(forum, tx, viewer, removalId, which);
    if (!isOwn)
      await recordAudit(forum, tx, viewer, input.isSpam ? 'post.removed-as-spam' : 'post.removed', {
        ...subjectOfPost(post),
        detail: input.reason,
      });
    const thread = await tx.thread.findUniqueOrThrow({ where: { id: post.threadId } });
    return { thread, isOwn, position: Math.min(post.position, thread.postCount) };
  });
}
