// What ranking must know of every thread, kept in the cache a block at a time.

import { cached } from '../../base/cache.js';
import { giveWay } from '../../base/turns.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { blockVersions } from '../core/versions.js';
import { BLOCK_SIZE, blockOf } from '../search-index/postings.js';

const FACTS = ['categoryId', 'postCount', 'answerId', 'startedAt', 'lastPostAt'] as const;

type Fact = (typeof FACTS)[number];

/** Each gives a number for a thread's id: a time in milliseconds, and 0 for none. */
export interface ThreadFacts extends Record<Fact, (threadId: number) => number> {
  blocks: number[];
  /** More than any thread's id. */
  size: number;
}

async function readBlock(
  db: Reader,
  block: number,
): Promise<{ values: Float64Array; size: number }> {
  const first = block * BLOCK_SIZE;
  const threads = await db.$queryRaw<Record<Fact | 'id', number | Date | null>[]>`
    SELECT t."id", t."categoryId", t."postCount", t."answerId", t."lastPostAt",
      (SELECT MIN("createdAt") FROM "Post" WHERE "threadId" = t."id") AS "startedAt"
    FROM "Thread" t WHERE t."id" >= ${first} AND t."id" < ${first + BLOCK_SIZE} AND t."state" = 'visible'`;
  const values = new Float64Array(BLOCK_SIZE * FACTS.length);
  for (const thread of threads)
    values.set(
      FACTS.map((fact) => Number(thread[fact])),
      (Number(thread.id) - first) * FACTS.length,
    );
  await giveWay();
  return { values, size: values.byteLength };
}

export async function threadFacts({ db, cache }: Forum): Promise<ThreadFacts> {
  const versions = await blockVersions(db.read);
  const byBlock: Float64Array[] = [];
  for (const { id, value } of versions)
    byBlock[id] = (
      await cached(cache, `thread facts ${id}`, value, () => readBlock(db.read, id))
    ).values;
  const reader = (fact: Fact) => {
    const column = FACTS.indexOf(fact);
    return (id: number) => byBlock[blockOf(id)]?.[(id % BLOCK_SIZE) * FACTS.length + column] ?? 0;
  };
  return {
    blocks: versions.map(({ id }) => id),
    size: byBlock.length * BLOCK_SIZE,
    categoryId: reader('categoryId'),
    postCount: reader('postCount'),
    answerId: reader('answerId'),
    startedAt: reader('startedAt'),
    lastPostAt: reader('lastPostAt'),
  };
}
