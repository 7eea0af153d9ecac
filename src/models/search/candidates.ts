// Finds the entries worth ranking, with an effort that does not grow with the forum.

import type { Viewer } from '../../access/viewer.js';
import { visiblePostsSql } from '../../access/visibility.js';
import { spaced } from '../../content/words.js';
import { noSql, type Prisma, sql, sqlList } from '../../db/database.js';
import type { Forum } from '../core/forum.js';

/** Only the newest matches are ranked, so that a common word costs no more than a rare one. */
export const CANDIDATES = 300;
/** No search looks at more posts than this. Where the words or the filters leave fewer, it looks at them all. */
export const EXAMINED = 5000;
const AT_ONCE = 400;

export interface Entry {
  postId: number;
  title: string;
  words: string;
}

/** Newest first, and one more than can be examined if there are that many. */
async function idsOf({ db }: Forum, query: Prisma.Sql): Promise<number[]> {
  // Thousands of rows cost more to hand over than to find, so they come as one text.
  const [row] = await db.read.$queryRaw<{ ids: string | null }[]>`
    SELECT string_agg(CAST("postId" AS TEXT), ',') AS "ids" FROM (${query} LIMIT ${EXAMINED + 1}) found`;
  return (row?.ids?.split(',') ?? []).map(Number).sort((a, b) => b - a);
}

/** The index finds words. That they stand together is checked here, on the entry itself. */
async function examine(
  { db }: Forum,
  ids: number[],
  phrases: string[][],
  conditions: Prisma.Sql[],
): Promise<Entry[]> {
  const having = phrases
    .map(spaced)
    .map((phrase) => sql`(e."words" LIKE ${`%${phrase}%`} OR e."title" LIKE ${`%${phrase}%`})`);
  const entries: Entry[] = [];
  for (let at = 0; at < ids.length && entries.length < CANDIDATES; at += AT_ONCE) {
    // CROSS JOIN holds SQLite to this order, so it reads no entry of a post that the filters rule out.
    entries.push(
      ...(await db.read.$queryRaw<Entry[]>`
        SELECT e."postId", e."title", e."words" FROM "Post" p CROSS JOIN "Thread" t CROSS JOIN "SearchEntry" e
        WHERE p."id" IN (${ids.slice(at, at + AT_ONCE)}) AND t."id" = p."threadId" AND e."postId" = p."id"
          AND ${sqlList([...having, ...conditions], ' AND ')}
        ORDER BY p."id" DESC`),
    );
    // Other requests get their turn.
    await new Promise(setImmediate);
  }
  return entries.slice(0, CANDIDATES);
}

/** `isPast` says that the filters end at a date, which the newest matches of a common word would all miss. */
export async function candidates(
  forum: Forum,
  viewer: Viewer,
  phrases: string[][],
  filters: Prisma.Sql[],
  isPast: boolean,
): Promise<{ entries: Entry[]; isCut: boolean }> {
  const words = [...new Set(phrases.flat())];
  const conditions = [...filters, sql`p."removalId" IS NULL`, visiblePostsSql(viewer)];
  const joined = phrases.filter((phrase) => phrase.length > 1);
  const byWords =
    words.length > 0 ? await idsOf(forum, forum.db.fullText(words, false)) : undefined;
  const mustFilter = isPast || !byWords;
  const byFilters =
    filters.length > 0 && (!byWords || byWords.length > EXAMINED)
      ? await idsOf(
          forum,
          sql`SELECT p."id" AS "postId" FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId"
          WHERE ${sqlList(filters, ' AND ')} ${mustFilter ? sql`ORDER BY p."createdAt" DESC` : noSql}`,
        )
      : undefined;
  const [ids = [], wanted] =
    byFilters && (mustFilter || byFilters.length <= EXAMINED)
      ? [byFilters, phrases]
      : [byWords, joined];
  const entries = await examine(forum, ids, wanted, conditions);
  const isCut = entries.length === CANDIDATES || ids.length > EXAMINED;
  if (isCut && byWords)
    entries.push(
      ...(await examine(
        forum,
        await idsOf(forum, forum.db.fullText(words, true)),
        joined,
        conditions,
      )),
    );
  return { entries, isCut };
}
