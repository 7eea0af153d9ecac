import { found } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';

/** Why a post is out of sight. Those that went with their thread share one removal, so that one Undo brings it back whole. */
export type Hidden = 'held' | 'removed' | 'removedWithThread';

/** The removal of each post that needs one. */
export async function removalIdsFor(
  tx: Transaction,
  createdAt: Date,
  posts: { threadId: number; hidden?: Hidden }[],
): Promise<(number | undefined)[]> {
  const add = async () => found((await insertRows(tx, 'Removal', [{ createdAt }], 'id'))[0]);
  const ofThreads = new Map<number, number>();

  async function ofThread(threadId: number): Promise<number> {
    const known = ofThreads.get(threadId);
    if (known) return known;
    // An earlier batch may have begun the thread.
    const first = await tx.post.findFirst({
      where: { threadId },
      orderBy: { id: 'asc' },
      select: { removalId: true },
    });
    const id = first?.removalId ?? (await add());
    ofThreads.set(threadId, id);
    return id;
  }

  const ids = [];
  for (const { threadId, hidden } of posts)
    if (hidden === 'removedWithThread') ids.push(await ofThread(threadId));
    else ids.push(hidden === 'removed' ? await add() : undefined);
  return ids;
}
