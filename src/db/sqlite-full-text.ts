// SQLite's two full-text tables. They hold no text, and triggers on the search entries fill them.

import type { FullText, FullTextUpkeep } from './database.js';
import { select, table } from './select.js';
import { isIn, sql } from './sql.js';

const e = table('SearchEntry');

const OF_POSTS = { index: sql`"SearchIndex"`, words: sql`${e.title} || ${e.words}` };
const OF_TITLES = { index: sql`"TitleIndex"`, words: e.title };

/** Words hold no quotation marks. */
export const fullText: FullText = (groups, inTitle) => {
  const { index } = inTitle ? OF_TITLES : OF_POSTS;
  const query = groups.map((words) => `("${words.join('" OR "')}")`).join(' AND ');
  return select({ postId: sql<number>`rowid` })`FROM ${index} WHERE ${index} MATCH ${query}`;
};

const lastWordOf = (entry: string): string =>
  entry.slice(entry.lastIndexOf(' ', entry.length - 2) + 1, -1);

export const fullTextUpkeep: FullTextUpkeep = {
  async missed(db, entries) {
    const postIds = [];
    for (const [{ index }, column] of [
      [OF_POSTS, 'words'],
      [OF_TITLES, 'title'],
    ] as const) {
      const queries = entries
        .filter((entry) => entry[column])
        .map((entry) => [entry.postId, `"${lastWordOf(entry[column])}"`]);
      const rows = await db.rows(select({ postId: sql<number>`value ->> 0` })`
        FROM json_each(${queries}) WHERE NOT EXISTS (
          SELECT 1 FROM ${index} WHERE ${index} MATCH (value ->> 1) AND rowid = (value ->> 0))`);
      postIds.push(...rows.map(({ postId }) => postId));
    }
    return postIds;
  },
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
