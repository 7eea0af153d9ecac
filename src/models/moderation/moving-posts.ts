import { isPublic } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { recordEvent } from '../events/events.js';
import type { Move } from '../tables/declaration.js';
import { TABLES } from '../tables/tables.js';
import { addNote } from '../threads/notes.js';
import { refreshSummaries } from '../threads/summary.js';

/** To another thread, in a split or a merge. Each table declares what goes along. */
export async function movePosts(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  type: 'thread.split' | 'thread.merged',
  { where, from, to }: Pick<Move, 'where' | 'from' | 'to'>,
): Promise<void> {
  const posts = await tx.post.findMany({
    where,
    select: { id: true, held: true, removalId: true },
  });
  const postIds = posts.map(({ id }) => id);
  const isMerge = type === 'thread.merged';
  for (const { move } of TABLES)
    if (typeof move === 'function') await move(tx, { forum, from, to, where, postIds, isMerge });
  await tx.post.updateMany({ where, data: { threadId: to.id } });
  await refreshSummaries(tx, [from.id, to.id]);
  await recordEvent(forum, tx, viewer, { type, threadId: to.id, fromThreadId: from.id });

  // A note would give away that there were hidden posts.
  if (!posts.some(isPublic)) return;
  if (isMerge) await addNote(forum, tx, to.id, { kind: 'merged' });
  else {
    await addNote(forum, tx, from.id, { kind: 'splitOff', otherThreadId: to.id });
    await addNote(forum, tx, to.id, { kind: 'splitFrom', otherThreadId: from.id });
  }
}
