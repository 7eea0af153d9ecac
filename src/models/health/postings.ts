// Checks the postings a block at a time. A thread's words must add up to its length, both in the
// postings and in the entries that they count.

import { isDeepStrictEqual } from 'node:util';
import { PUBLIC_POST } from '../../access/visibility.js';
import type { RowReader, Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert, update } from '../../db/rows.js';
import { orZero, p, pick, select, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import {
  addCount,
  addPostings,
  ANY_WORD,
  BLOCK_SIZE,
  type Counts,
  noCounts,
} from '../search-index/postings.js';
import { blockVersions } from '../versions.js';

const [change, e, s] = [table('SearchChange'), table('SearchEntry'), table('SearchPostings')];

const ROWS_AT_ONCE = 2000;

const inBlock = (block: number) => ({
  threadId: { gte: block * BLOCK_SIZE, lt: (block + 1) * BLOCK_SIZE },
});

const wordCount = (entry: Sql): Sql<number> =>
  sql`SUM(CASE WHEN ${entry} = '' THEN 0 ELSE LENGTH(${entry}) - LENGTH(REPLACE(${entry}, ' ', '')) - 1 END)`;

async function lengthsByEntries(db: RowReader, block: number): Promise<Counts> {
  const unchanged = select(
    { threadId: p.threadId },
    pick(e, 'title', 'words'),
  )`FROM ${p} JOIN ${e} ON ${e.postId} = ${p.id}
    WHERE ${matches(p, { ...inBlock(block), ...PUBLIC_POST })} AND NOT EXISTS (SELECT 1 FROM ${change} WHERE ${change.postId} = ${p.id})`;
  const counted = unchanged
    .unionAll(
      select(
        { threadId: orZero(change.threadId) },
        pick(change, 'title', 'words'),
      )`FROM ${change} WHERE ${matches(change, inBlock(block))}`,
    )
    .as('counted');
  const rows = await db.rows(
    select({
      threadId: counted.threadId,
      inPosts: wordCount(counted.words),
      inTitle: wordCount(counted.title),
    })`FROM ${counted} GROUP BY ${counted.threadId}`,
  );
  const lengths = noCounts(BLOCK_SIZE);
  for (const { threadId, inPosts, inTitle } of rows)
    addCount(lengths, threadId % BLOCK_SIZE, inPosts, inTitle);
  return lengths;
}

async function isSound(db: RowReader, block: number): Promise<boolean> {
  const [lengths, sums] = [noCounts(BLOCK_SIZE), noCounts(BLOCK_SIZE)];
  const rows = await db.rows(select(s)`FROM ${s} WHERE ${s.block} = ${block}`);
  for (const { word, postings } of rows)
    if (!word.includes(' ')) addPostings(word === ANY_WORD ? lengths : sums, 0, postings);
  return (
    isDeepStrictEqual(lengths, sums) &&
    isDeepStrictEqual(lengths, await lengthsByEntries(db, block))
  );
}

/** One step of emptying a block. The last, which says so, queues its posts as if they were new. */
async function requeue(tx: Transaction, block: number): Promise<boolean> {
  const some = select({
    word: s.word,
  })`FROM ${s} WHERE ${s.block} = ${block} LIMIT ${ROWS_AT_ONCE}`;
  const deleted = await tx.execute(
    sql`DELETE FROM ${s} WHERE ${s.block} = ${block} AND ${s.word} IN (${some})`,
  );
  if (deleted === ROWS_AT_ONCE) return false;
  await tx.searchChange.updateMany({ where: inBlock(block), data: { threadId: null } });
  const empty = sql<string>`''`;
  const posts = select({
    postId: p.id,
    title: empty,
    words: empty,
  })`FROM ${p} WHERE ${matches(p, inBlock(block))}`;
  await tx.execute(sql`${insert(change, posts)} ON CONFLICT DO NOTHING`);
  // A merge that has read the old rows must not store them again.
  const v = table('Version');
  await tx.execute(sql`${update(v, { value: sql`~${v.value}` })} WHERE ${v.kind} = 'postings'`);
  return true;
}

/** How many blocks are wrong. */
export async function checkPostings({ db }: Forum, repair: boolean): Promise<number> {
  const blocks = await blockVersions(db.read);
  const wrong: number[] = [];
  await db.snapshot(async (snapshot) => {
    for (const { id } of blocks) if (!(await isSound(snapshot, id))) wrong.push(id);
  });
  if (repair) for (const block of wrong) while (!(await db.write((tx) => requeue(tx, block))));
  return wrong.length;
}
