// The words that a search may ask the postings for: those of the vocabulary, and those of newer posts.

import type { Term } from '../../content/search-query.js';
import { stemOf } from '../../content/stems.js';
import { foldWord, isAlphabetic, unspaced } from '../../content/words.js';
import type { Reader } from '../../db/database.js';
import { type Change, spellingsOf } from '../search-index/changes.js';
import { wordsWith } from '../search-index/vocabulary.js';

/** Of one word, the shortest first. */
const MOST_FORMS = 50;

export interface Lexicon {
  /** The words that a term stands for, itself first. Hidden posts may have given some of them. */
  formsOf: (term: Term) => Promise<string[]>;
  /** Those of these words that some post has, which may be a hidden one. */
  mayHave: (words: string[]) => Promise<string[]>;
}

/** `recent` holds what the vocabulary does not have yet, and is missing while that is too much. */
export function lexiconOf(db: Reader, language: string, recent?: Change[]): Lexicon {
  const added = recent?.filter(({ sign }) => sign > 0) ?? [];
  const newWords = new Set(
    added.flatMap(({ title, words }) => [...unspaced(title), ...unspaced(words)]),
  );
  const newSpellings = [
    ...[...newWords].map((word) => ({ word, spelling: word })),
    ...[...new Set(added.flatMap(spellingsOf))].map((spelling) => ({
      word: foldWord(spelling),
      spelling,
    })),
  ];

  /** Stemming is slow, and a form nearly always has the first letters of its stem. */
  function newFormsOf(stem: string): string[] {
    const start = stem.slice(0, 2);
    return newSpellings
      .filter(({ word, spelling }) => word.includes(start) && stemOf(language, spelling) === stem)
      .map(({ word }) => word);
  }

  return {
    async formsOf({ word, spelling, compound }) {
      if (!spelling || !isAlphabetic(word)) return [word];
      const typed = compound ? [word, compound] : [word];
      const stems = [...new Set([spelling, ...typed].map((each) => stemOf(language, each)))];
      // Until the vocabulary is whole, it helps that a stem is often a word.
      const forms = [
        ...(await wordsWith(db, 'stem', stems)),
        ...(recent ? stems.flatMap(newFormsOf) : stems),
      ];
      forms.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
      return [...new Set([...typed, ...forms])].slice(0, MOST_FORMS);
    },
    async mayHave(words) {
      const known = new Set(await wordsWith(db, 'word', words));
      return words.filter((word) => known.has(word) || newWords.has(word));
    },
  };
}
