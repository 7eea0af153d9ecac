// The postings lag behind the posts. Triggers queue each post that differs from what they count of it,
// and a search adds the difference itself, so its result never lags.

import { accentedIn, foldWord, placesOf, unspaced } from '../../content/words.js';
import type { Reader } from '../../db/database.js';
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

interface Queued {
  postId: number;
  oldThreadId: number | null;
  oldTitle: string;
  oldWords: string;
  threadId: number | null;
  title: string | null;
  words: string | null;
  source: string | null;
}

export async function countQueued(db: Reader, most: number): Promise<number> {
  const [row] = await db.$queryRaw<{ posts: number }[]>`
    SELECT COUNT(*) AS "posts" FROM (SELECT 1 FROM "SearchChange" ORDER BY "postId" LIMIT ${most}) found`;
  return row?.posts ?? 0;
}

/** Of the first so many posts in the queue. */
export async function queuedChanges(
  db: Reader,
  most: number,
): Promise<{ postIds: number[]; changes: Change[] }> {
  const queued = await db.$queryRaw<Queued[]>`
    SELECT c."postId", c."threadId" AS "oldThreadId", c."title" AS "oldTitle", c."words" AS "oldWords",
      p."threadId", e."title", e."words", t."title" || ' ' || p."html" AS "source"
    FROM (SELECT * FROM "SearchChange" ORDER BY "postId" LIMIT ${most}) c
      LEFT JOIN "Post" p ON p."id" = c."postId" AND NOT p."held" AND p."removalId" IS NULL
      LEFT JOIN "SearchEntry" e ON e."postId" = p."id"
      LEFT JOIN "Thread" t ON t."id" = p."threadId"`;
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
  return { postIds: queued.map(({ postId }) => postId), changes };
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
