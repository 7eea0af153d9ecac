import { after, DAY } from '../../base/time.js';
import { giveWay } from '../../base/turns.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { settingsIn } from '../site/site.js';

const AT_ONCE = 5000;

/** Erases the network addresses that are older than the owner keeps them. The entries stay. */
export async function eraseOldAddresses(forum: Forum): Promise<void> {
  const days = (await settingsIn(forum.db.read)).auditAddressDays;
  // The condition is worded as its partial index is.
  const erase = (
    tx: Transaction,
  ) => tx.$executeRaw`UPDATE "AuditEntry" SET "address" = '' WHERE "id" IN (
    SELECT "id" FROM "AuditEntry" WHERE "address" <> '' AND "address" <> 'shell' AND "createdAt" < ${after(forum.now(), -days * DAY)}
    LIMIT ${AT_ONCE})`;
  while (days > 0 && (await forum.db.write(erase)) === AT_ONCE) await giveWay();
}
