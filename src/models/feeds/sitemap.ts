// The sitemap has a part for each block of thread ids, so that no part is slow to make, or to find.

import type { Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { pick, select, t, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { BLOCK_SIZE } from '../search-index/postings.js';
import type { Thread } from '../threads/summary.js';

/** COALESCE keeps a planner from the lists' indexes, in which it would walk every thread. */
const inBlock = (guest: Viewer, block: Sql): Sql =>
  sql`${t.id} >= ${block} * ${BLOCK_SIZE} AND ${t.id} < (${block} + 1) * ${BLOCK_SIZE}
    AND COALESCE(${matches(t, listedThreads(guest))}, FALSE)`;

/** The numbers of those that have an address. The first has the front page. */
export async function sitemapParts(db: Reader, guest: Viewer): Promise<number[]> {
  const v = table('Version');
  const blocks = await db.rows(
    select({ id: v.id })`FROM ${v} WHERE ${v.kind} = 'block' AND ${v.id} > 0
      AND (SELECT 1 FROM ${t} WHERE ${inBlock(guest, v.id)} LIMIT 1) IS NOT NULL ORDER BY ${v.id}`,
  );
  return [1, ...blocks.map(({ id }) => id + 1)];
}

export function sitemapThreads(
  db: Reader,
  guest: Viewer,
  part: number,
): Promise<Pick<Thread, 'id' | 'title' | 'lastPostAt'>[]> {
  return db.rows(
    select(pick(t, 'id', 'title', 'lastPostAt'))`FROM ${t}
      WHERE ${inBlock(guest, sql`CAST(${part - 1} AS INTEGER)`)} ORDER BY ${t.id}`,
  );
}
