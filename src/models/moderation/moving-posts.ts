// What goes along when posts move to another thread, in a split or a merge. Anything new that is
// attached to a thread belongs here, and a test fails until it has been given a fate.

import { isPublic } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { recordEvent } from '../events/events.js';
import { moveReplyDrafts } from '../drafts/storing.js';
import { carryReadMarks, recordVisibilityChange, startReadBatch } from '../following/batches.js';
import { carryWatches } from '../following/watching.js';
import { addNote } from '../threads/notes.js';
import { refreshSummaries, type Thread } from '../threads/summary.js';
import { retag, tagsOf } from '../threads/tags.js';

type ForumThread = Thread & { categoryId: number };

/** The other thread keeps its own answer, unless that is hidden and this one is not. */
async function carryAnswer(tx: Transaction, from: Thread, to: Thread): Promise<void> {
  await updateRow(tx, 'Thread', from.id, { chosenAnswerId: null });
  if (to.chosenAnswerId === null || (to.answerId === null && from.answerId !== null))
    await updateRow(tx, 'Thread', to.id, { chosenAnswerId: from.chosenAnswerId });
}

export async function movePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  type: 'thread.split' | 'thread.merged',
  { where, from, to }: { where: Prisma.PostWhereInput; from: ForumThread; to: ForumThread },
): Promise<void> {
  const posts = await tx.post.findMany({
    where,
    select: { id: true, held: true, removalId: true },
  });
  const postIds = posts.map(({ id }) => id);
  // Merged posts fall between the other thread's, where its readers may have been already.
  if (type === 'thread.merged') await startReadBatch(tx, postIds, `merge${from.id}`);
  await carryReadMarks(tx, postIds, from.id, to.id);
  // Muting a duplicate must not silence the thread that it joins.
  await carryWatches(tx, from.id, to.id, type === 'thread.merged' ? 'watching' : undefined);
  await recordVisibilityChange(forum, tx, where, { from: from.categoryId, to: to.categoryId });
  if (postIds.includes(from.chosenAnswerId ?? 0)) await carryAnswer(tx, from, to);
  await tx.post.updateMany({ where, data: { threadId: to.id } });
  await refreshSummaries(tx, [from.id, to.id]);
  await recordEvent(forum, tx, viewer, { type, threadId: to.id, fromThreadId: from.id });

  // A note would give away that there were hidden posts.
  if (!posts.some(isPublic)) return;
  if (type === 'thread.merged') await addNote(forum, tx, to.id, { kind: 'merged' });
  else {
    await addNote(forum, tx, from.id, { kind: 'splitOff', otherThreadId: to.id });
    await addNote(forum, tx, to.id, { kind: 'splitFrom', otherThreadId: from.id });
  }
}

/** The rest of a thread that has been merged into another, which keeps its own title, pin and lock. */
export async function retireMerged(tx: Transaction, from: Thread, to: Thread): Promise<void> {
  const tags = [...new Set([...tagsOf(to), ...tagsOf(from)])];
  // An imported thread can have more tags than the limit, and keeps them.
  await retag(tx, to.id, tags.slice(0, Math.max(LIMITS.tags, tagsOf(to).length)));
  await tx.thread.updateMany({
    where: { OR: [{ id: from.id }, { mergedIntoId: from.id }] },
    data: { mergedIntoId: to.id },
  });
  await moveReplyDrafts(tx, from.id, to.id);
  await tx.readMark.deleteMany({ where: { threadId: from.id } });
  await tx.threadWatch.deleteMany({ where: { threadId: from.id } });
}
