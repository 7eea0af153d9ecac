// Threads, and what belongs to a thread as a whole.

import { visibleThreads } from '../../access/visibility.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import { carryReadMarks, startReadBatch } from '../following/batches.js';
import { carryWatches } from '../following/watching.js';
import { retag, tagsOf } from '../threads/tags.js';
import { selecting, type Declarations, type Move } from './declaration.js';
import { COUNT_THREADS, QUEUE_RELATED, THREADS_THAT_OFFER_IT } from './triggers.js';

/** The other thread keeps its own answer, unless that is hidden and this one is not. */
async function carryAnswer(tx: Transaction, { from, to }: Move): Promise<void> {
  await updateRow(tx, 'Thread', from.id, { chosenAnswerId: null });
  if (to.chosenAnswerId === null || (to.answerId === null && from.answerId !== null))
    await updateRow(tx, 'Thread', to.id, { chosenAnswerId: from.chosenAnswerId });
}

export const THREAD_TABLES = {
  Thread: {
    backup: true,
    versions: ['thread', 'list', 'block', THREADS_THAT_OFFER_IT],
    triggers: [COUNT_THREADS, QUEUE_RELATED],
    // A title may be a moderator's by now.
    export: async ({ db, viewer, memberId }) => ({
      threads: await db.thread.findMany({
        where: { authorId: memberId, AND: visibleThreads(viewer) },
        select: selecting('id', 'title'),
      }),
    }),
    // Each thread keeps its own title, pin and lock.
    async move(tx, move) {
      const { from, to, postIds, isMerge } = move;
      if (postIds.includes(from.chosenAnswerId ?? 0)) await carryAnswer(tx, move);
      if (!isMerge) return;
      await tx.thread.updateMany({
        where: { OR: [{ id: from.id }, { mergedIntoId: from.id }] },
        data: { mergedIntoId: to.id },
      });
    },
  },
  ThreadTag: {
    backup: true,
    versions: ['list'],
    async move(tx, { from, to, isMerge, isLast }) {
      if (!isMerge || !isLast) return;
      const tags = [...new Set([...tagsOf(to), ...tagsOf(from)])];
      // An imported thread can have more tags than the limit, and keeps them.
      await retag(tx, to.id, tags.slice(0, Math.max(LIMITS.tags, tagsOf(to).length)));
    },
  },
  ThreadNote: {
    backup: true,
    versions: ['thread'],
    export: false,
    deletion: 'stays',
    move: 'stays',
  },
  // A conversation is never split or merged.
  Participant: {
    backup: true,
    versions: [],
    export: { conversations: ['threadId'] },
    move: 'stays',
  },
  ReadMark: {
    backup: true,
    versions: [],
    export: { readMarks: ['threadId', 'readFrom', 'readAt'] },
    async move(tx, { from, to, postIds, isMerge, isLast }) {
      // Merged posts fall between the other thread's, where its readers may have been already.
      if (isMerge) await startReadBatch(tx, postIds, `merge${from.id}`);
      await carryReadMarks(tx, postIds, from.id, to.id);
      if (isMerge && isLast) await tx.readMark.deleteMany({ where: { threadId: from.id } });
    },
  },
  ThreadWatch: {
    backup: true,
    versions: [],
    export: { threadWatches: ['threadId', 'watch'] },
    async move(tx, { from, to, isMerge, isLast }) {
      if (!isLast) return;
      // Muting a duplicate must not silence the thread that it joins.
      await carryWatches(tx, from.id, to.id, isMerge ? 'watching' : undefined);
      if (isMerge) await tx.threadWatch.deleteMany({ where: { threadId: from.id } });
    },
  },

  ThreadCount: { backup: 'rebuilt', versions: [] },
  RelatedThread: { backup: 'rebuilt', versions: ['thread'], move: 'stays' },
  RelatedQueue: { backup: 'rebuilt', versions: [], move: 'stays' },
} satisfies Partial<Declarations>;
