import { type Author } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import { m, pick, select } from '../../db/select.js';
import { isIn } from '../../db/sql.js';

/** The only columns of a member that others may see. */
export const AUTHOR = {
  select: { id: true, handle: true, displayName: true, iconVersion: true },
} as const;

export const AUTHOR_COLUMNS = pick(m, 'id', 'handle', 'displayName', 'iconVersion');

export async function authorsById(db: Reader, ids: number[]): Promise<Map<number, Author>> {
  const authors = await db.rows(
    select(AUTHOR_COLUMNS)`FROM ${m} WHERE ${isIn(m.id, [...new Set(ids)])}`,
  );
  return new Map(authors.map((author) => [author.id, author]));
}
