// Checks, in one snapshot, that each post has its search entry, and that the full-text index finds it.

import { inChunks } from '../../base/event-loop.js';
import type { Database, FullTextUpkeep } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { reindexPosts, staleEntries } from '../search-index/entries.js';
import { idsOf } from './walking.js';

const AT_ONCE = { checked: 500, lookedUp: 50_000, added: 200, reindexed: 50 };

/** It holds no text, so it cannot be told to forget one post's wrong words. Until this ends, search misses posts. */
async function refill(db: Database, upkeep: FullTextUpkeep): Promise<void> {
  let isFirst = true;
  for await (const ids of idsOf(db.read, 'Post', AT_ONCE.added)) {
    await db.write(async (tx) => {
      // An empty index would refuse to forget the words of a post that is edited.
      if (isFirst) await upkeep.clear(tx);
      await upkeep.add(tx, ids);
    });
    isFirst = false;
  }
}

/** How many posts search would miss, or find by the wrong words. */
export async function checkSearch({ db }: Forum, repair: boolean): Promise<number> {
  const upkeep = db.fullTextUpkeep;
  const stale: number[] = [];
  let missed: number[] = [];
  await db.snapshot(async (snapshot) => {
    for await (const ids of idsOf(snapshot, 'Post', AT_ONCE.checked)) {
      stale.push(...(await staleEntries(snapshot, ids)).map(({ postId }) => postId));
    }
    if (upkeep)
      for await (const ids of idsOf(snapshot, 'Post', AT_ONCE.lookedUp))
        missed = missed.concat(await upkeep.missed(snapshot, ids));
  });
  if (repair) {
    if (upkeep && missed.length > 0) await refill(db, upkeep);
    for await (const ids of inChunks(stale, AT_ONCE.reindexed))
      await db.write((tx) => reindexPosts(tx, { id: { in: ids } }));
  }
  return new Set([...stale, ...missed]).size;
}
