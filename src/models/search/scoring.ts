// BM25 over whole threads, with the title as a field of its own.

import type { Term } from '../../content/search-query.js';
import type { Counts } from '../search-index/postings.js';
import type { Corpus } from './corpus.js';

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

export function hasWord({ inPosts, inTitle }: Counts, id: number): boolean {
  return (inPosts[id] ?? 0) > 0 || (inTitle[id] ?? 0) > 0;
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

/** A term with its counts, and the corpus's threads that have it. */
export interface Found {
  forms: string[];
  counts: Counts;
  having: number[];
}

export async function lookUp(corpus: Corpus, term: Term): Promise<Found> {
  const forms = await corpus.formsOf(term);
  const counts = await corpus.countsOf(forms);
  return { forms, counts, having: corpus.threadIds.filter((id) => hasWord(counts, id)) };
}

/** There is a bit for each of `LIMITS.queryWords`. */
export function addScores(
  corpus: Corpus,
  lengths: Counts,
  { words, scores, matched }: Scores,
  { forms, counts, having }: Found,
  place: number,
): void {
  const weight = Math.log(
    1 + (corpus.threadIds.length - having.length + 0.5) / (having.length + 0.5),
  );
  const bit = 1 << place;
  let occurrences = 0;
  for (const id of having) {
    scores[id] = (scores[id] ?? 0) + weight * scoreOf(counts, lengths, id);
    matched[id] = (matched[id] ?? 0) | bit;
    occurrences += (counts.inPosts[id] ?? 0) + (counts.inTitle[id] ?? 0);
  }
  const share = Math.min(1, occurrences / (corpus.postCount + 1));
  words.push({ forms, bit, weight, share, isCommon: isCommon(corpus, having.length) });
  words.sort((a, b) => a.bit - b.bit);
}

/** The highest so many, without sorting them all. Of two that are equal, the higher id comes first. */
export function highest(ids: number[], valueOf: (id: number) => number, most: number): number[] {
  let kept: [id: number, value: number][] = [];
  let floor = -Infinity;
  const prune = () =>
    (kept = kept.sort(([a, one], [b, other]) => other - one || b - a).slice(0, most));
  for (let at = ids.length - 1; at >= 0; at--) {
    const id = ids[at] ?? 0;
    const value = valueOf(id);
    if (value > floor && kept.push([id, value]) > 2 * most) floor = prune().at(-1)?.[1] ?? floor;
  }
  return prune().map(([id]) => id);
}
