// The threads that one search runs over. Every figure of a ranking is counted among these alone, so
// its result is the same whatever else the forum holds.

import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { postingsVersion } from '../versions.js';
import { type Change, countIn, queuedChanges } from '../search-index/changes.js';
import {
  addCount,
  addPostings,
  ANY_WORD,
  BLOCK_SIZE,
  clearCounts,
  type Counts,
  hasWord,
  noCounts,
  readPostings,
} from '../search-index/postings.js';
import { searchLanguageOf } from '../site/settings.js';
import { currentSite } from '../site/site.js';
import type { Ids } from './id-lists.js';
import { type Lexicon, lexiconOf } from './lexicon.js';
import { type Scope, type ThreadFacts, threadFacts } from './thread-facts.js';

/** With more posts than this in the queue, the index counts as being built. */
export const MOST_QUEUED = 300;

/** Only words with more postings than this are cached. They are few, and most searches have some. */
const CACHED_BYTES = 30_000;

export interface Found {
  forms: string[];
  counts: Counts;
  /** The corpus's threads that have one of the forms. */
  having: Ids;
}

export interface Corpus extends Scope, Lexicon {
  facts: ThreadFacts;
  /** False for a sample that stands in while the index is being built. */
  isWhole: boolean;
  /** The words of each thread. Only the counts of `threadIds` may be read. */
  lengths(): Promise<Counts>;
  /** Of these words together. Its arrays are large, so the next call uses them again. */
  lookUp(forms: string[]): Promise<Found>;
}

/** All that corpora have in common. */
export interface Index {
  facts: ThreadFacts;
  language: string;
  version: number;
  /** Missing while the index is being built. */
  changes?: Change[];
}

/** The queue is read before the postings. If it is merged in between, a change counts twice, which hides more and never less. */
export async function openIndex(forum: Forum): Promise<Index> {
  const { read } = forum.db;
  const { posts, changes } = await queuedChanges(read, MOST_QUEUED + 1);
  return {
    changes: posts.length > MOST_QUEUED ? undefined : changes,
    version: await postingsVersion(read),
    language: searchLanguageOf((await currentSite(forum)).settings),
    facts: await threadFacts(forum),
  };
}

async function postingsOf(
  { db, cache }: Forum,
  { facts, version }: Index,
  forms: string[],
): Promise<Prisma.SearchPostingsModel[]> {
  const key = `postings ${forms.join()}`;
  const known = cache.get(key, version) as { rows: Prisma.SearchPostingsModel[] } | undefined;
  if (known) return known.rows;
  const rows = await readPostings(db.read, facts.blocks, forms);
  const size = rows.reduce((sum, { postings }) => sum + postings.length, 0);
  // A small buffer can hold on to a larger one that it is part of.
  if (size > CACHED_BYTES) cache.set(key, version, { rows, size: 2 * size });
  return rows;
}

export function corpusOf(forum: Forum, index: Index, scope: Scope, besides: Change[] = []): Corpus {
  const { facts, language, changes } = index;
  const recent = [...(changes ?? []), ...besides];
  const [counts, having] = [noCounts(facts.size), new Int32Array(scope.threadIds.length)];

  async function count(into: Counts, forms: string[]): Promise<Counts> {
    await yieldToEventLoop();
    const rows = changes ? await postingsOf(forum, index, forms) : [];
    clearCounts(into);
    for (const { block, postings } of rows) addPostings(into, block * BLOCK_SIZE, postings);
    for (const { threadId, sign, title, words } of recent)
      for (const form of forms)
        addCount(into, threadId, sign * countIn(words, form), sign * countIn(title, form));
    return into;
  }

  return {
    ...scope,
    ...lexiconOf(forum.db.read, language, changes && recent),
    facts,
    isWhole: Boolean(changes),
    lengths: () => count(noCounts(facts.size), [ANY_WORD]),
    async lookUp(forms) {
      await count(counts, forms);
      // Written out, as `only` would take three times as long for each word.
      const all = scope.threadIds;
      let threads = 0;
      for (let at = 0; at < all.length; at++)
        if (hasWord(counts, all[at] ?? 0)) having[threads++] = all[at] ?? 0;
      return { forms, counts, having: having.subarray(0, threads) };
    },
  };
}
