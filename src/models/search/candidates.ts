// Finds posts by their entries, with an effort that does not grow with the forum.

import type { Viewer } from '../../access/viewer.js';
import { visiblePostsSql } from '../../access/visibility.js';
import { inTurns } from '../../base/turns.js';
import { noSql, sql, sqlList, type Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';

/** While the index is being built, the newest so many posts with a word stand in for it. */
const CANDIDATES = 300;
/** No search looks at more posts than this at a go. Where the words or the filters leave fewer, it looks at them all. */
export const EXAMINED = 5000;
const AT_ONCE = 400;

export interface Entry {
  postId: number;
  threadId: number;
  title: string;
  words: string;
}

/** The columns of an `Entry`, for a post `p`, its thread `t` and its entry `e`. CROSS JOIN holds SQLite to this order. */
export function entriesSql(
  viewer: Viewer,
  conditions: Prisma.Sql[],
  columns = sql`, e."title", e."words"`,
): Prisma.Sql {
  return sql`SELECT e."postId", p."threadId" ${columns} FROM "Post" p CROSS JOIN "Thread" t CROSS JOIN "SearchEntry" e
    WHERE t."id" = p."threadId" AND e."postId" = p."id" AND p."removalId" IS NULL AND ${visiblePostsSql(viewer)}
      AND ${sqlList(conditions, ' AND ')}`;
}

/** Whether an entry `e` has one of these words, or runs of words. */
export function hasAnySql({ db }: Forum, alternatives: string[]): Prisma.Sql {
  return db.likeAny(
    sql`e."title" || e."words"`,
    alternatives.map((each) => `% ${each} %`),
  );
}

/** The `id`s that a query gives, highest first. Thousands of rows cost more to hand over than to find, so they come as one text. */
export async function idsOf({ db }: Forum, query: Prisma.Sql): Promise<number[]> {
  const [row] = await db.read.$queryRaw<{ ids: string | null }[]>`
    SELECT string_agg(CAST("id" AS TEXT), ',') AS "ids" FROM (${query}) found`;
  return (row?.ids?.split(',') ?? []).map(Number).sort((a, b) => b - a);
}

/** One more than can be examined, if there are that many. */
export function postIdsOf(forum: Forum, query: Prisma.Sql, order = noSql): Promise<number[]> {
  return idsOf(
    forum,
    sql`SELECT "postId" AS "id" FROM (${query} ${order} LIMIT ${EXAMINED + 1}) found`,
  );
}

/** The newest that pass the filters. */
export function postIdsByFilters(forum: Forum, filters: Prisma.Sql[]): Promise<number[]> {
  return postIdsOf(
    forum,
    sql`SELECT p."id" AS "postId" FROM "Post" p WHERE ${sqlList(filters, ' AND ')}`,
    sql`ORDER BY p."createdAt" DESC`,
  );
}

/** The index finds words. That they stand together is checked here, on the entry itself. */
async function examine(
  forum: Forum,
  viewer: Viewer,
  ids: number[],
  phrases: string[],
): Promise<Entry[]> {
  const having = phrases.map((phrase) => hasAnySql(forum, [phrase]));
  const entries: Entry[] = [];
  for await (const some of inTurns(ids, AT_ONCE)) {
    const query = entriesSql(viewer, [sql`p."id" IN (${some})`, ...having]);
    entries.push(...(await forum.db.read.$queryRaw<Entry[]>`${query} ORDER BY p."id" DESC`));
    if (entries.length >= CANDIDATES) break;
  }
  return entries.slice(0, CANDIDATES);
}

/** The newest posts with every phrase, and the newest titles. */
export async function candidates(
  forum: Forum,
  viewer: Viewer,
  phrases: string[],
): Promise<Entry[]> {
  const words = [...new Set(phrases.flatMap((phrase) => phrase.split(' ')))].map((word) => [word]);
  const joined = phrases.filter((phrase) => phrase.includes(' '));
  const newestWith = (inTitle: boolean) =>
    postIdsOf(forum, forum.db.fullText(words, inTitle, true), sql`ORDER BY "postId" DESC`);
  const ids = await newestWith(false);
  const entries = await examine(forum, viewer, ids, joined);
  if (entries.length === CANDIDATES || ids.length > EXAMINED)
    entries.push(...(await examine(forum, viewer, await newestWith(true), joined)));
  return entries;
}
