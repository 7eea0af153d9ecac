// Scores a query's terms, and corrects those that nothing in the corpus has.

import { respellingsOf } from '../../content/misspellings.js';
import type { Term } from '../../content/search-query.js';
import type { Corpus, Found } from './corpus.js';
import { only } from './id-lists.js';
import { addScores, bitsOf, lookUp, noScores, type Scores } from './scoring.js';

/** Each costs some dozens of look-ups. */
const MOST_CORRECTED = 3;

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
): Promise<string | undefined> {
  const others = bitsOf(words);
  for (const respellings of respellingsOf(typed)) {
    let best: { word: string; support: number } | undefined;
    for (const word of await corpus.mayHave(respellings)) {
      const { having } = await lookUp(corpus, { word });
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
