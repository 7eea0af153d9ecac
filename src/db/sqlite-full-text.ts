// SQLite's two full-text tables. They hold no text, and triggers on the search entries fill them.

import type { FullText, FullTextUpkeep, RowReader } from './database.js';
import { select, table } from './select.js';
import { isIn, sql, type Sql } from './sql.js';

const e = table('SearchEntry');

const OF_POSTS = { index: sql`"SearchIndex"`, words: sql`${e.title} || ${e.words}` };
const OF_TITLES = { index: sql`"TitleIndex"`, words: e.title };

/** Words hold no quotation marks. */
export const fullText: FullText = (groups, inTitle) => {
  const { index } = inTitle ? OF_TITLES : OF_POSTS;
  const query = groups.map((words) => `("${words.join('" OR "')}")`).join(' AND ');
  return select({ postId: sql<number>`rowid` })`FROM ${index} WHERE ${index} MATCH ${query}`;
};

/** Finding a word costs as much as reading hundreds of its posts, so those that end alike are checked together. */
async function missedBy(db: RowReader, index: Sql, text: Sql, ids: number[]): Promise<number[]> {
  // No word is longer than this.
  const endings = await db.rows(
    select({ postId: e.postId, ending: sql<string>`substr(${text}, -64)` })`FROM ${e}
      WHERE ${isIn(e.postId, ids)} AND ${text} <> '' ORDER BY ${e.postId}`,
  );
  const byWord = new Map<string, number[]>();
  for (const { postId, ending } of endings) {
    const word = ending.split(' ').at(-2) ?? '';
    if (!byWord.has(word)) byWord.set(word, []);
    byWord.get(word)?.push(postId);
  }
  const missed = [];
  for (const [word, postIds] of byWord)
    missed.push(
      await db.rows(select({ postId: sql<number>`value` })`FROM json_each(${postIds})
        EXCEPT SELECT rowid FROM ${index} WHERE ${index} MATCH ${`"${word}"`}
        AND rowid BETWEEN ${postIds[0]} AND ${postIds.at(-1)}`),
    );
  return missed.flat().map(({ postId }) => postId);
}

export const fullTextUpkeep: FullTextUpkeep = {
  missed: async (db, postIds) => [
    ...(await missedBy(db, OF_POSTS.index, e.words, postIds)),
    ...(await missedBy(db, OF_TITLES.index, e.title, postIds)),
  ],
  async clear(tx) {
    for (const { index } of [OF_POSTS, OF_TITLES])
      await tx.execute(sql`INSERT INTO ${index} (${index}) VALUES ('delete-all')`);
  },
  async add(tx, postIds) {
    for (const { index, words } of [OF_POSTS, OF_TITLES])
      await tx.execute(sql`INSERT INTO ${index} (rowid, "words")
        SELECT ${e.postId}, ${words} FROM ${e} WHERE ${isIn(e.postId, postIds)} AND ${words} <> ''`);
  },
};
