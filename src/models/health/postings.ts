// Checks the postings a block at a time. A thread's words must add up to its length, both in the
// postings and in the entries that they count.

import { isDeepStrictEqual } from 'node:util';
import { type Prisma, sql, type Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { blockVersions } from '../versions.js';
import {
  addCount,
  addPostings,
  ANY_WORD,
  BLOCK_SIZE,
  type Counts,
  noCounts,
} from '../search-index/postings.js';

const inBlock = (block: number): Prisma.Sql =>
  sql`"threadId" >= ${block * BLOCK_SIZE} AND "threadId" < ${(block + 1) * BLOCK_SIZE}`;

const wordCount = (entry: Prisma.Sql): Prisma.Sql =>
  sql`SUM(CASE WHEN ${entry} = '' THEN 0 ELSE LENGTH(${entry}) - LENGTH(REPLACE(${entry}, ' ', '')) - 1 END)`;

async function lengthsByEntries(tx: Transaction, block: number): Promise<Counts> {
  const rows = await tx.$queryRaw<{ threadId: number; inPosts: number; inTitle: number }[]>`
    SELECT "threadId", ${wordCount(sql`"words"`)} AS "inPosts", ${wordCount(sql`"title"`)} AS "inTitle" FROM (
      SELECT p."threadId", e."title", e."words" FROM "Post" p JOIN "SearchEntry" e ON e."postId" = p."id"
      WHERE ${inBlock(block)} AND NOT p."held" AND p."removalId" IS NULL
        AND NOT EXISTS (SELECT 1 FROM "SearchChange" c WHERE c."postId" = p."id")
      UNION ALL SELECT "threadId", "title", "words" FROM "SearchChange" WHERE ${inBlock(block)}
    ) counted GROUP BY "threadId"`;
  const lengths = noCounts(BLOCK_SIZE);
  for (const { threadId, inPosts, inTitle } of rows)
    addCount(lengths, threadId % BLOCK_SIZE, inPosts, inTitle);
  return lengths;
}

async function isSound(tx: Transaction, block: number): Promise<boolean> {
  const [lengths, sums] = [noCounts(BLOCK_SIZE), noCounts(BLOCK_SIZE)];
  const rows = await tx.$queryRaw<
    Prisma.SearchPostingsModel[]
  >`SELECT * FROM "SearchPostings" WHERE "block" = ${block}`;
  for (const { word, postings } of rows)
    if (!word.includes(' ')) addPostings(word === ANY_WORD ? lengths : sums, 0, postings);
  return (
    isDeepStrictEqual(lengths, sums) &&
    isDeepStrictEqual(lengths, await lengthsByEntries(tx, block))
  );
}

/** Empties a block, and queues its posts as if they were new. */
async function requeue(tx: Transaction, block: number): Promise<void> {
  await tx.$executeRaw`DELETE FROM "SearchPostings" WHERE "block" = ${block}`;
  await tx.$executeRaw`UPDATE "SearchChange" SET "threadId" = NULL WHERE ${inBlock(block)}`;
  await tx.$executeRaw`INSERT INTO "SearchChange" SELECT "id", NULL, '', '' FROM "Post" WHERE ${inBlock(block)} ON CONFLICT DO NOTHING`;
}

/** How many blocks are wrong. */
export async function checkPostings(forum: Forum, repair: boolean): Promise<number> {
  let wrong = 0;
  for (const { id } of await blockVersions(forum.db.read)) {
    await forum.db.write(async (tx) => {
      if (await isSound(tx, id)) return;
      wrong++;
      if (repair) await requeue(tx, id);
    });
  }
  return wrong;
}
