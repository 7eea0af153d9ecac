import { stepSize } from '../../db/giving-way.js';
import { openLedger, type Key } from './ledger.js';
import { POSTS_PER_PAGE } from './old-links.js';
import { countAdded, inBatches, type Run, type Source } from './run.js';

/** A second name that the source had for a record, which old links may use. */
export interface SourceRedirect {
  key: Key;
  to: Key;
}

export async function writeRedirects(run: Run, redirects: Source<SourceRedirect>): Promise<void> {
  for await (const batch of inBatches(redirects, stepSize(run.forum.db, 250))) {
    await run.forum.db.write(async (tx) => {
      const keys = batch.flatMap(({ key, to }) => [key, to]);
      const ledger = await openLedger(tx, run.origin, keys);
      for (const { key, to } of batch) {
        const targetId = ledger.get(to);
        if (targetId === undefined || !ledger.claim(key)) continue;
        ledger.set(key, targetId);
        countAdded(run, 'redirect');
      }
      await ledger.save();
    });
  }
}

/** Old links to a thread's later pages go by it. */
export function writePageSize(run: Run, postsPerPage: number): Promise<void> {
  return run.forum.db.write(async (tx) => {
    const ledger = await openLedger(tx, run.origin, [POSTS_PER_PAGE]);
    ledger.alias([POSTS_PER_PAGE], Math.min(Math.max(1, Math.trunc(postsPerPage)), 1000));
    await ledger.save();
  });
}
