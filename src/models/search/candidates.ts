// Finds posts by their entries, with an effort that does not grow with the forum.

import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { inChunks } from '../../base/event-loop.js';
import { postMatches } from '../../db/filters.js';
import { asCheck, joinedIds, p, select, t, table, type Query } from '../../db/select.js';
import { isIn, likeAny, noSql, sql, sqlList, type Sql } from '../../db/sql.js';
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

export const e = table('SearchEntry', 'e');

export const ENTRY = { postId: e.postId, threadId: p.threadId, title: e.title, words: e.words };

/** The visible posts `p`, with their threads `t` and whatever is `joined`. CROSS JOIN holds SQLite to this order. */
export function fromPosts(viewer: Viewer, conditions: Sql[], joined = noSql): Sql {
  return sql`FROM ${p} CROSS JOIN ${t} ${joined} WHERE ${t.id} = ${p.threadId}
    AND ${postMatches({ removalId: null, ...visiblePosts(viewer) })} AND ${sqlList(conditions, ' AND ')}`;
}

/** The same with their entries `e`. */
export function fromEntries(viewer: Viewer, conditions: Sql[]): Sql {
  return fromPosts(viewer, [sql`${e.postId} = ${p.id}`, ...conditions], sql`CROSS JOIN ${e}`);
}

/** Whether an entry `e` has one of these words, or runs of words. */
export function hasAny(alternatives: string[]): Sql {
  const patterns = alternatives.map((each) => `% ${each} %`);
  return asCheck(likeAny(sql`${e.title} || ${e.words}`, patterns));
}

/** Highest first. Thousands of rows cost more to hand over than to find, so they come as one text. */
export async function idsOf({ db }: Forum, id: Sql<number>, from: Sql): Promise<number[]> {
  const [row] = await db.read.rows(select({ ids: joinedIds(id) })`${from}`);
  return (row?.ids?.split(',') ?? []).map(Number).sort((a, b) => b - a);
}

/** One more than can be examined, if there are that many. */
export function postIdsOf(forum: Forum, query: Query<{ postId: number }>): Promise<number[]> {
  const found = query.append`LIMIT ${EXAMINED + 1}`.as('found');
  return idsOf(forum, found.postId, sql`FROM ${found}`);
}

/** The newest that pass the filters. */
export function postIdsByFilters(forum: Forum, filters: Sql[]): Promise<number[]> {
  return postIdsOf(
    forum,
    select({
      postId: p.id,
    })`FROM ${p} WHERE ${sqlList(filters, ' AND ')} ORDER BY ${p.createdAt} DESC`,
  );
}

/** The index finds words. That they stand together is checked here, on the entry itself. */
async function examine(
  forum: Forum,
  viewer: Viewer,
  ids: number[],
  phrases: string[],
): Promise<Entry[]> {
  const having = phrases.map((phrase) => hasAny([phrase]));
  const entries: Entry[] = [];
  for await (const some of inChunks(ids, AT_ONCE)) {
    const from = fromEntries(viewer, [isIn(p.id, some), ...having]);
    entries.push(...(await forum.db.read.rows(select(ENTRY)`${from} ORDER BY ${p.id} DESC`)));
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
    postIdsOf(forum, forum.db.fullText(words, inTitle, true).append`ORDER BY 1 DESC`);
  const ids = await newestWith(false);
  const entries = await examine(forum, viewer, ids, joined);
  if (entries.length === CANDIDATES || ids.length > EXAMINED)
    entries.push(...(await examine(forum, viewer, await newestWith(true), joined)));
  return entries;
}
