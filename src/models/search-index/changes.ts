// The postings lag behind the posts. Triggers queue each post that differs from what they count of it,
// and a search adds the difference itself, so its result never lags.

import { IS_PUBLIC } from '../../access/visibility.js';
import { accentedIn, foldWord, placesOf, unspaced } from '../../content/words.js';
import type { Reader, Transaction } from '../../db/database.js';
import { insertInBatches } from '../../db/rows.js';
import { count, orNull, p, select, t, table, type RowOf, type Source } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { ANY_WORD } from './postings.js';

/** An entry to be counted for a thread, or with a sign of -1 to be counted no more. */
export interface Change {
  threadId: number;
  sign: 1 | -1;
  title: string;
  words: string;
  /** Text that has these words with their accents. */
  source?: string;
}

const [change, e] = [table('SearchChange'), table('SearchEntry')];

const headOfQueue = (most: number) =>
  select(change)`FROM ${change} ORDER BY ${change.postId} LIMIT ${most}`.as('c');

export async function countQueued(db: Reader, most: number): Promise<number> {
  const [row] = await db.rows(select({ posts: count() })`FROM ${headOfQueue(most)}`);
  return row?.posts ?? 0;
}

/** For each post in `c`, what the postings count of it, and what they should. */
function statesOf(db: Reader, c: Source<RowOf<'SearchChange'>>) {
  return db.rows(
    select({
      postId: c.postId,
      oldThreadId: c.threadId,
      oldTitle: c.title,
      oldWords: c.words,
      threadId: orNull(p.threadId),
      title: orNull(e.title),
      words: orNull(e.words),
      source: sql<string | null>`${t.title} || ' ' || ${p.html}`,
    })`FROM ${c} LEFT JOIN ${p} ON ${p.id} = ${c.postId} AND ${IS_PUBLIC}
      LEFT JOIN ${e} ON ${e.postId} = ${p.id} LEFT JOIN ${t} ON ${t.id} = ${p.threadId}`,
  );
}

export type Queued = Awaited<ReturnType<typeof statesOf>>[number];

/** Of the first so many posts in the queue. */
export async function queuedChanges(
  db: Reader,
  most: number,
): Promise<{ posts: Queued[]; changes: Change[] }> {
  const queued = await statesOf(db, headOfQueue(most));
  const changes: Change[] = [];
  for (const { oldThreadId, oldTitle, oldWords, threadId, title, words, source } of queued) {
    if (oldThreadId)
      changes.push({ threadId: oldThreadId, sign: -1, title: oldTitle, words: oldWords });
    if (threadId)
      changes.push({
        threadId,
        sign: 1,
        title: title ?? '',
        words: words ?? '',
        source: source ?? '',
      });
  }
  return { posts: queued, changes };
}

/** Takes posts from the queue, now that the postings count them as they were read. One that has changed since stays. */
export async function dequeue(tx: Transaction, counted: Queued[]): Promise<void> {
  const theirs = isIn(
    change.postId,
    counted.map(({ postId }) => postId),
  );
  const present = await statesOf(tx, select(change)`FROM ${change} WHERE ${theirs}`.as('c'));
  const byId = new Map(present.map((post) => [post.postId, post]));
  const outdated = counted.flatMap(({ postId, threadId, title, words }) => {
    const now = byId.get(postId);
    const isSame = threadId === now?.threadId && title === now.title && words === now.words;
    return isSame ? [] : { postId, threadId, title: title ?? '', words: words ?? '' };
  });
  await tx.execute(sql`DELETE FROM ${change} WHERE ${theirs}`);
  await insertInBatches(tx, 'SearchChange', outdated);
}

/** How often an entry has a word. */
export function countIn(entry: string, word: string): number {
  return word === ANY_WORD ? unspaced(entry).length : placesOf(entry, word).length;
}

/** Those of an entry's words that were written otherwise than they fold. */
export function spellingsOf({ title, words, source = '' }: Change): string[] {
  return accentedIn(source).filter((spelling) =>
    (title + words).includes(` ${foldWord(spelling)} `),
  );
}
