// For a command that writes beside a server. On SQLite nobody queues for the lock, so a process that
// takes it again at once would keep it for good.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database.js';

/** Long enough for a server to notice, and for the several writes of one request. */
const TURN_MS = 40;

/** The same database, which leaves the lock alone for a turn whenever it has had one. */
export function givingWay(db: Database): Database & { givesWay: true } {
  let [heldMs, freedAt] = [0, 0];
  return {
    ...db,
    givesWay: true,
    // It would leave the log's checkpoints to the server.
    expectBulk: () => undefined,
    async write(work) {
      if (heldMs >= TURN_MS) await sleep(Math.max(0, freedAt + TURN_MS - performance.now()));
      if (heldMs >= TURN_MS || performance.now() - freedAt >= TURN_MS) heldMs = 0;
      const start = performance.now();
      try {
        return await db.write(work);
      } finally {
        freedAt = performance.now();
        heldMs += freedAt - start;
      }
    },
  };
}

/** How many things a transaction takes, of which it could take `alone` if nobody else were writing. */
export const stepSize = (db: Database, alone: number): number =>
  'givesWay' in db ? Math.ceil(alone / 10) : alone;
