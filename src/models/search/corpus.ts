// The threads that one search runs over. Every figure of a ranking is counted among these alone, so
// its result is the same whatever else the forum holds.

import { giveWay } from '../../base/turns.js';
import type { Term } from '../../content/search-query.js';
import { stemOf } from '../../content/stems.js';
import { foldWord, isAlphabetic, unspaced } from '../../content/words.js';
import type { Forum } from '../core/forum.js';
import {
  type Change,
  countIn,
  countQueued,
  queuedChanges,
  spellingsOf,
} from '../search-index/changes.js';
import {
  addCount,
  addPostings,
  BLOCK_SIZE,
  type Counts,
  noCounts,
  readPostings,
} from '../search-index/postings.js';
import { wordsWith } from '../search-index/vocabulary.js';
import { searchLanguageOf } from '../site/settings.js';
import { currentSite } from '../site/site.js';
import { type ThreadFacts, threadFacts } from './thread-facts.js';

/** With more posts than this in the queue, the index counts as being built. */
export const MOST_QUEUED = 300;
/** Of one word, the shortest first. */
const MOST_FORMS = 50;

export interface Corpus {
  facts: ThreadFacts;
  /** Rising. */
  threadIds: number[];
  postCount: number;
  /** False for a sample that stands in while the index is being built. */
  isWhole: boolean;
  /** The words that a term stands for, which may include some that the corpus lacks. */
  formsOf(term: Term): Promise<string[]>;
  /** Those of these words that the corpus may have. */
  mayHave(words: string[]): Promise<string[]>;
  /** Of these words together. Only those of `threadIds` may be read. */
  countsOf(words: string[]): Promise<Counts>;
}

/** All that corpora have in common. */
export interface Index {
  facts: ThreadFacts;
  language: string;
  /** Missing while the index is being built. */
  changes?: Change[];
}

/** The queue is read before the postings. If it is merged in between, a change counts twice, which hides more and never less. */
export async function openIndex(forum: Forum): Promise<Index> {
  const { read } = forum.db;
  const isBuilt = (await countQueued(read, MOST_QUEUED + 1)) <= MOST_QUEUED;
  return {
    changes: isBuilt ? (await queuedChanges(read, 2 * MOST_QUEUED)).changes : undefined,
    language: searchLanguageOf((await currentSite(forum)).settings),
    facts: await threadFacts(forum),
  };
}

export function threadsIn(
  { facts }: Index,
  categoryIds: number[],
  others: number[] = [],
): number[] {
  const isChosen = new Uint8Array(facts.size);
  for (const id of others) isChosen[id] = 1;
  const [categories, ids] = [new Set(categoryIds), [] as number[]];
  for (let id = 1; id < facts.size; id++)
    if (isChosen[id] || categories.has(facts.categoryId(id))) ids.push(id);
  return ids;
}

export function corpusOf(
  { db }: Forum,
  { facts, language, changes }: Index,
  threadIds: number[],
  besides: Change[] = [],
): Corpus {
  const recent = [...(changes ?? []), ...besides];
  // Not in the vocabulary yet.
  const added = changes ? recent.filter(({ sign }) => sign > 0) : [];
  const newWords = new Set(
    added.flatMap(({ title, words }) => [...unspaced(title), ...unspaced(words)]),
  );
  const newSpellings = [...newWords, ...new Set(added.flatMap(spellingsOf))];
  return {
    facts,
    threadIds,
    postCount: threadIds.reduce((sum, id) => sum + facts.postCount(id), 0),
    isWhole: Boolean(changes),
    async formsOf({ word, spelling }) {
      if (!spelling || !isAlphabetic(word)) return [word];
      const stems = [spelling, word].map((each) => stemOf(language, each));
      // Stemming is slow, and a form nearly always has the first letters of its stem.
      const newForms = newSpellings.filter(
        (each) =>
          stems.some((stem) => foldWord(each).includes(stem.slice(0, 2))) &&
          stems.includes(stemOf(language, each)),
      );
      const forms = [...(await wordsWith(db.read, 'stem', stems)), ...newForms.map(foldWord)];
      // The vocabulary is not whole yet, and a stem is often a word.
      if (!changes) forms.push(...stems);
      forms.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
      return [...new Set([word, ...forms])].slice(0, MOST_FORMS);
    },
    async mayHave(words) {
      const known = new Set(await wordsWith(db.read, 'word', words));
      return words.filter((word) => known.has(word) || newWords.has(word));
    },
    async countsOf(forms) {
      const counts = noCounts(facts.size);
      for (const { block, postings } of changes
        ? await readPostings(db.read, facts.blocks, forms)
        : [])
        addPostings(counts, block * BLOCK_SIZE, postings);
      for (const { threadId, sign, title, words } of recent)
        for (const form of forms)
          addCount(counts, threadId, sign * countIn(words, form), sign * countIn(title, form));
      await giveWay();
      return counts;
    },
  };
}
