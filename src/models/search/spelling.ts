// Scores a query's terms, and corrects those that nothing in the corpus has, and doubts those that hardly anything has.

import { respellingsOf } from '../../content/misspellings.js';
import type { Term } from '../../content/search-query.js';
import { foldWord, WORD } from '../../content/words.js';
import type { Corpus, Found } from './corpus.js';
import { only } from './id-lists.js';
import { addScores, bitsOf, lookUp, noScores, shareOf, type Scores } from './scoring.js';

/** Each costs some dozens of look-ups. */
const MOST_CORRECTED = 3;
/** A rare word may be a slip that a writer made too, if a word like it is so many times as common. */
const DOUBTED = { words: 2, letters: 4, times: 2.5 };

export interface Correction {
  typed: string;
  /** Folded. */
  word: string;
}

/** The one that most threads have beside the other words, and then the one that most have at all. */
async function respell(
  corpus: Corpus,
  { words, matched }: Scores,
  typed: string,
  leastShare = 0,
): Promise<string | undefined> {
  const others = bitsOf(words);
  for (const respellings of respellingsOf(typed)) {
    let best: { word: string; support: number } | undefined;
    for (const word of await corpus.mayHave(respellings)) {
      const found = await lookUp(corpus, { word });
      if (shareOf(corpus, found) < leastShare) continue;
      const { having } = found;
      const together = only(having, (id) => matched[id] === others).length;
      const support = together + having.length / (corpus.threadIds.length + 1);
      if (support > (best?.support ?? 0)) best = { word, support };
    }
    if (best) return best.word;
  }
  return undefined;
}

export async function scoreTerms(
  corpus: Corpus,
  terms: Term[],
): Promise<Scores & { corrections: Correction[] }> {
  const [scores, lengths] = [noScores(corpus), await corpus.lengths()];
  const missing: { term: Term; found: Found; place: number }[] = [];
  for (const [place, term] of terms.entries()) {
    const found = await lookUp(corpus, term);
    if (found.having.length > 0) addScores(corpus, lengths, scores, found, place);
    else missing.push({ term, found, place });
  }
  const corrections: Correction[] = [];
  const unfound = [];
  for (const [at, { term, found, place }] of missing.entries()) {
    const word =
      term.spelling &&
      corpus.isWhole &&
      at < MOST_CORRECTED &&
      (await respell(corpus, scores, term.word));
    if (word) {
      corrections.push({ typed: term.spelling ?? '', word });
      addScores(corpus, lengths, scores, await lookUp(corpus, { word, spelling: word }), place);
    } else unfound.push({ found, place });
  }
  // Last, or no thread would have all the other words.
  for (const { found, place } of unfound) addScores(corpus, lengths, scores, found, place);
  return { ...scores, corrections };
}

/** The query with the common spelling of its rarest word, if that word has one. */
export async function suggestionFor(
  corpus: Corpus,
  scores: Scores,
  terms: Term[],
  query: string,
): Promise<string | undefined> {
  const doubted = terms
    .flatMap((term, place) => {
      const scored = scores.words.find(
        ({ bit, forms }) => bit === 1 << place && forms[0] === term.word,
      );
      const isOpen = term.spelling && term.word.length >= DOUBTED.letters;
      return isOpen && scored?.share && !scored.isCommon ? { ...scored, typed: term.word } : [];
    })
    .sort((a, b) => a.share - b.share);
  for (const { typed, share } of corpus.isWhole ? doubted.slice(0, DOUBTED.words) : []) {
    const word = await respell(corpus, scores, typed, Math.min(1, DOUBTED.times * share));
    if (word) return query.replace(WORD, (each) => (foldWord(each) === typed ? word : each));
  }
  return undefined;
}
