// Moves posts to another thread, in a split or a merge. Each table declares what goes along.

import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import { recordEvent } from '../events/events.js';
import { evenly, type JobKind, type Step } from '../jobs.js';
import type { Move } from '../tables/declaration.js';
import { TABLES } from '../tables/tables.js';
import { idsOf, postsInOrder, refreshThreads } from '../threads/in-steps.js';
import { addNote } from '../threads/notes.js';

interface Moving {
  fromId: number;
  toId: number;
  /** Otherwise a note would give away that there were hidden posts. */
  isNoted: boolean;
}

async function threadOf(tx: Transaction, id: number): Promise<Move['from']> {
  const thread = await tx.thread.findUniqueOrThrow({ where: { id } });
  return { ...thread, categoryId: found(thread.categoryId) };
}

async function movePosts(
  { forum, tx, details: { fromId, toId } }: Step<Moving>,
  how: Pick<Move, 'postIds' | 'isMerge' | 'isLast'>,
): Promise<void> {
  const [from, to] = [await threadOf(tx, fromId), await threadOf(tx, toId)];
  for (const { move } of TABLES)
    if (typeof move === 'function') await move(tx, { forum, from, to, ...how });
  if (how.postIds.length === 0) return;
  await tx.post.updateMany({ where: { id: { in: how.postIds } }, data: { threadId: toId } });
  await refreshThreads(forum, tx, [fromId, toId]);
}

const stagesOf = (isMerge: boolean): JobKind<Moving>['stages'] => [
  ['posts', evenly(1, (step, postIds) => movePosts(step, { postIds, isMerge, isLast: false }))],
];

export const SPLIT: JobKind<Moving> = {
  name: 'split',
  title: say('Splitting a thread'),
  stages: stagesOf(false),
  async finish(step) {
    const { forum, tx, actor, details } = step;
    const { fromId, toId, isNoted } = details;
    await movePosts(step, { postIds: [], isMerge: false, isLast: true });
    await recordEvent(forum, tx, actor, {
      type: 'thread.split',
      threadId: toId,
      fromThreadId: fromId,
    });
    if (!isNoted) return;
    await addNote(forum, tx, fromId, { kind: 'splitOff', otherThreadId: toId });
    await addNote(forum, tx, toId, { kind: 'splitFrom', otherThreadId: fromId });
  },
};

export const MERGE: JobKind<Moving> = {
  name: 'merge',
  title: say('Merging threads'),
  stages: stagesOf(true),
  async finish(step) {
    const { forum, tx, actor, details } = step;
    const { fromId, toId, isNoted } = details;
    // A reply may have been on its way when the merge began.
    const postIds = idsOf(await postsInOrder(tx, { threadId: fromId }));
    await movePosts(step, { postIds, isMerge: true, isLast: true });
    await recordEvent(forum, tx, actor, {
      type: 'thread.merged',
      threadId: toId,
      fromThreadId: fromId,
    });
    if (isNoted) await addNote(forum, tx, toId, { kind: 'merged' });
  },
};
