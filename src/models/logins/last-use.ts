import { after, MINUTE } from '../../base/time.js';
import type { UnlockedWriter } from '../../db/database.js';
import type { Forum } from '../forum.js';

/** Reading writes to the database no more often than this. */
const INTERVAL = 5 * MINUTE;

/** Not awaited: a page can be read while the database cannot be written. */
export function noteUse(
  forum: Forum,
  lastNoted: Date | null,
  note: (db: UnlockedWriter) => Promise<unknown>,
): void {
  if (lastNoted && after(lastNoted, INTERVAL) >= forum.now()) return;
  forum.db
    .writeWithoutLock(note)
    .catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a use'));
}
