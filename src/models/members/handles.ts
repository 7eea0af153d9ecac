import { randomInt } from 'node:crypto';
import { joinWords } from '../../content/text.js';
import type { Reader } from '../../db/database.js';
import { m, select, table } from '../../db/select.js';

const LONGEST_STEM = 30;
/** Past this, numbers are drawn at random, so that a common name costs no more than a rare one. */
const COUNTED = 9;

/** The words of a name, in any script, folded and joined by `_`. */
export function handleFor(displayName: string): string {
  return joinWords(displayName, '_', LONGEST_STEM) || 'member';
}

/** A deleted member's handle stays in other people's posts, so nobody gets it again. The audit log remembers it. */
async function isTaken(db: Reader, handle: string): Promise<boolean> {
  const entry = table('AuditEntry');
  const holders = await db.rows(
    select({ id: m.id })`FROM ${m} WHERE ${m.handle} = ${handle}`.unionAll(
      select({
        id: entry.id,
      })`FROM ${entry} WHERE ${entry.memberHandle} = ${handle} AND ${entry.action} LIKE '%.deleted'`,
    ),
  );
  return holders.length > 0;
}

/** The name's own handle, with a number if that is taken. */
export async function freeHandle(db: Reader, displayName: string): Promise<string> {
  const stem = handleFor(displayName);
  for (let attempt = 1; ; attempt++) {
    const number = attempt <= COUNTED ? attempt : randomInt(10, 10 ** (attempt - COUNTED + 2));
    const handle = attempt === 1 ? stem : `${stem}_${number}`;
    if (!(await isTaken(db, handle))) return handle;
  }
}
