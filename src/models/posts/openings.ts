// Whether a post came with its thread's title, which decides what a removal takes along.

import type { Reader } from '../../db/database.js';
import { first, p, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';

const other = table('Post', 'other');

const firstOther = (condition: Sql) =>
  first(
    other.id,
  )`FROM ${other} WHERE ${other.threadId} = ${p.threadId} AND ${other.removalId} IS NULL AND ${condition}`;

/**
 * Those of these posts whose author also wrote the thread's title, and before which nothing stands.
 * For each, whether that title would stay up without it, over other posts.
 */
export async function openingsAmong(db: Reader, ids: number[]): Promise<Map<number, boolean>> {
  const earlier = firstOther(sql`(${other.createdAt}, ${other.id}) < (${p.createdAt}, ${p.id})`);
  const rows = await db.rows(
    select({ id: p.id, otherId: firstOther(sql`${other.id} <> ${p.id}`) })`FROM ${p} CROSS JOIN ${t}
      WHERE ${isIn(p.id, ids)} AND ${t.id} = ${p.threadId} AND ${t.categoryId} IS NOT NULL
      AND ${p.authorId} IS NOT DISTINCT FROM ${t.authorId} AND ${earlier} IS NULL`,
  );
  return new Map(rows.map(({ id, otherId }) => [id, otherId !== null]));
}

export async function beginsThread(db: Reader, { id }: { id: number }): Promise<boolean> {
  return (await openingsAmong(db, [id])).has(id);
}

export async function leavesTitle(db: Reader, { id }: { id: number }): Promise<boolean> {
  return (await openingsAmong(db, [id])).get(id) ?? false;
}
