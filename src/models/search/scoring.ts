// BM25 over whole threads, with the title as a field of its own.

import type { Term } from '../../content/search-query.js';
import type { Counts } from '../search-index/postings.js';
import type { Corpus, Found } from './corpus.js';

/** BM25's usual k1 and b. */
const [SATURATION, LENGTH_WEIGHT] = [1.2, 0.75];
/** In words. They are fixed, so that a few huge threads do not change what counts as short. */
const USUAL = { title: 8, thread: 500, longThread: 4000 };
/** A word in the title counts as so many in the posts, and scores again by itself. */
const TITLE = { mentions: 2, score: 1.5 };
/** A word in a greater share of the threads says little, unless those are very few. */
const COMMON = { share: 0.25, threads: 10 };

/** A term, as the corpus has it. */
export interface Word {
  forms: string[];
  /** Its place in `Scores.matched`. */
  bit: number;
  /** Its inverse document frequency. */
  weight: number;
  /** Of the posts that have it, or more. */
  share: number;
  isCommon: boolean;
}

/** Indexed by thread id. */
export interface Scores {
  words: Word[];
  scores: Float32Array;
  /** The bits of the words that the thread has. */
  matched: Int32Array;
}

export const bitsOf = (words: Word[]): number => words.reduce((bits, { bit }) => bits | bit, 0);

/** The words that say something, or all if none does. */
export function tellingAmong(words: Word[]): Word[] {
  const telling = words.filter(({ isCommon, share }) => !isCommon && share > 0);
  return telling.length > 0 ? telling : words;
}

/** Each repeat counts for less, and so does a match in a long text. `length` is relative to the usual. */
export function saturated(count: number, length: number): number {
  return (
    (count * (SATURATION + 1)) / (count + SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * length))
  );
}

function scoreOf(counts: Counts, lengths: Counts, id: number): number {
  const inTitle = Math.max(0, counts.inTitle[id] ?? 0);
  const length = Math.max(1, lengths.inPosts[id] ?? 0);
  const mentions = Math.max(0, counts.inPosts[id] ?? 0) + TITLE.mentions * inTitle;
  // A very long thread mentions everything, and often.
  const focus = length > USUAL.longThread ? (USUAL.longThread / length) ** 0.2 : 1;
  const forPosts = focus * saturated(mentions, length / USUAL.thread);
  return inTitle
    ? forPosts + TITLE.score * saturated(1, (lengths.inTitle[id] ?? 0) / USUAL.title)
    : forPosts;
}

export function noScores({ facts }: Corpus): Scores {
  return { words: [], scores: new Float32Array(facts.size), matched: new Int32Array(facts.size) };
}

export function isCommon({ threadIds }: Corpus, threads: number): boolean {
  return threads > Math.max(COMMON.threads, COMMON.share * threadIds.length);
}

export async function lookUp(corpus: Corpus, term: Term): Promise<Found> {
  return corpus.lookUp(await corpus.formsOf(term));
}

/** Of the posts that have a word, at most. */
export function shareOf({ postCount }: Corpus, { counts, having }: Found): number {
  let occurrences = 0;
  for (let at = 0; at < having.length; at++) {
    const id = having[at] ?? 0;
    occurrences += (counts.inPosts[id] ?? 0) + (counts.inTitle[id] ?? 0);
  }
  return Math.min(1, occurrences / (postCount + 1));
}

/** There is a bit for each of `LIMITS.queryWords`. */
export function addScores(
  corpus: Corpus,
  lengths: Counts,
  { words, scores, matched }: Scores,
  found: Found,
  place: number,
): void {
  const { forms, counts, having } = found;
  const weight = Math.log(
    1 + (corpus.threadIds.length - having.length + 0.5) / (having.length + 0.5),
  );
  const bit = 1 << place;
  for (let at = 0; at < having.length; at++) {
    const id = having[at] ?? 0;
    scores[id] = (scores[id] ?? 0) + weight * scoreOf(counts, lengths, id);
    matched[id] = (matched[id] ?? 0) | bit;
  }
  const share = shareOf(corpus, found);
  words.push({ forms, bit, weight, share, isCommon: isCommon(corpus, having.length) });
  words.sort((a, b) => a.bit - b.bit);
}
