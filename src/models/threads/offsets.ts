// OFFSET walks the list up to the page. Counts of threads by the period of their last post let it start
// from the page's own period instead, at much the same cost in a forum of any size.

import type { Reader } from '../../db/database.js';
import { pick, select, sum, t, table } from '../../db/select.js';
import { isIn, noSql, sql, type Sql } from '../../db/sql.js';

export const PERIOD_BITS = 31;
/** About 25 days. */
const PERIOD = 2 ** PERIOD_BITS;

/** Walking this far is quicker than adding up the counts. */
const SHORT_WALK = 1000;

/** A condition on `t` that leaves out most of the first `skip` threads, and how many are still to be skipped. Those that are `listedApart` do not count. */
export async function shortcutTo(
  db: Reader,
  categoryIds: number[],
  skip: number,
  listedApart: { lastPostAt: Date }[],
): Promise<{ start: Sql; offset: number }> {
  if (skip <= SHORT_WALK) return { start: noSql, offset: skip };
  const c = table('ThreadCount');
  const counts = await db.rows(select(pick(c, 'pinned', 'period'), {
    threads: sum(c.threads),
  })`FROM ${c}
    WHERE ${isIn(c.categoryId, categoryIds)} GROUP BY ${c.pinned}, ${c.period} ORDER BY ${c.pinned} DESC, ${c.period} DESC`);
  let offset = skip;
  const periodsApart = listedApart.map(({ lastPostAt }) =>
    Math.floor(lastPostAt.getTime() / PERIOD),
  );
  for (const { pinned, period, threads: all } of counts) {
    const threads = pinned ? all : all - periodsApart.filter((each) => each === period).length;
    if (offset >= threads) offset -= threads;
    else if (pinned) break;
    else
      return {
        start: sql`AND ${t.pinned} = FALSE AND ${t.lastPostAt} < ${new Date((period + 1) * PERIOD)}`,
        offset,
      };
  }
  return { start: noSql, offset: skip };
}
