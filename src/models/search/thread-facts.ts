// What ranking must know of every thread. It is kept in the cache, and read again a block at a time.

import { cached } from '../../base/cache.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Reader } from '../../db/database.js';
import { first, p, pick, select, t } from '../../db/select.js';
import type { Forum } from '../forum.js';
import { BLOCK_SIZE } from '../search-index/postings.js';
import { blockVersions } from '../versions.js';
import type { Ids } from './id-lists.js';

const FACTS = ['categoryId', 'postCount', 'answerId', 'startedAt', 'lastPostAt'] as const;

type Fact = (typeof FACTS)[number];

/** Each gives a number for a thread's id: a time in milliseconds, and 0 for none. */
export interface ThreadFacts extends Record<Fact, (threadId: number) => number> {
  blocks: number[];
  /** More than any thread's id. */
  size: number;
  /** The threads of these categories and the `others`, with how many public posts they have. */
  choose(categoryIds: number[], others?: number[]): Scope;
}

export interface Scope {
  threadIds: Ids;
  postCount: number;
}

interface Columns extends Record<Fact, Int32Array | Float64Array> {
  /** Of each block, as it was read. */
  versions: Map<number, number>;
  size: number;
}

function noColumns(threads: number): Columns {
  return {
    categoryId: new Int32Array(threads),
    postCount: new Int32Array(threads),
    answerId: new Int32Array(threads),
    startedAt: new Float64Array(threads),
    lastPostAt: new Float64Array(threads),
    versions: new Map(),
    size: 28 * threads,
  };
}

async function readBlock(db: Reader, columns: Columns, block: number): Promise<void> {
  const [start, end] = [block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE];
  const startedAt = first(
    p.createdAt,
  )`FROM ${p} WHERE ${p.threadId} = ${t.id} ORDER BY ${p.createdAt}`;
  const threads = await db.rows(
    select(pick(t, 'id', 'categoryId', 'postCount', 'answerId', 'lastPostAt'), {
      startedAt,
    })`FROM ${t}
      WHERE ${t.id} >= ${start} AND ${t.id} < ${end} AND ${t.postCount} > 0`,
  );
  for (const fact of FACTS) {
    columns[fact].fill(0, start, end);
    for (const thread of threads) columns[fact][thread.id] = Number(thread[fact]);
  }
}

function choose(
  { categoryId, postCount }: Columns,
  categoryIds: number[],
  others: number[] = [],
): Scope {
  const [isOther, isChosen] = [
    new Uint8Array(categoryId.length),
    new Uint8Array(Math.max(0, ...categoryIds) + 1),
  ];
  for (const id of others) isOther[id] = 1;
  for (const id of categoryIds) isChosen[id] = 1;
  const ids = new Int32Array(categoryId.length);
  let [threads, posts] = [0, 0];
  for (let id = 1; id < ids.length; id++) {
    if (!isChosen[categoryId[id] ?? 0] && !isOther[id]) continue;
    ids[threads++] = id;
    posts += postCount[id] ?? 0;
  }
  return { threadIds: ids.subarray(0, threads), postCount: posts };
}

export async function threadFacts({ db, cache }: Forum): Promise<ThreadFacts> {
  const versions = await blockVersions(db.read);
  const size = ((versions.at(-1)?.id ?? 0) + 1) * BLOCK_SIZE;
  const columns = await cached(cache, 'thread facts', size, () => noColumns(size));
  for (const { id, value } of versions) {
    if (columns.versions.get(id) === value) continue;
    await readBlock(db.read, columns, id);
    columns.versions.set(id, value);
    await yieldToEventLoop();
  }
  return {
    blocks: versions.map(({ id }) => id),
    size,
    choose: (categoryIds, others) => choose(columns, categoryIds, others),
    categoryId: (id) => columns.categoryId[id] ?? 0,
    postCount: (id) => columns.postCount[id] ?? 0,
    answerId: (id) => columns.answerId[id] ?? 0,
    startedAt: (id) => columns.startedAt[id] ?? 0,
    lastPostAt: (id) => columns.lastPostAt[id] ?? 0,
  };
}
