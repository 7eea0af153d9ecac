// What is typed into the search box: words, "phrases", and either with a minus before it.

import {
  compoundsIn,
  foldWord,
  isPair,
  QUOTES,
  SEPARATORS,
  spellingOf,
  WORD,
  wordsIn,
} from './words.js';

/** What the index is asked for. */
export interface Term {
  /** Folded. A pair of neighbours has a space between them. */
  word: string;
  /** As it was typed. Without it, only this very form is meant. */
  spelling?: string;
  /** Folded, the word that it was typed as a part of, which finds it too. */
  compound?: string;
}

export interface Query {
  /** In the order typed, those of the phrases included. */
  terms: Term[];
  /** Folded words with spaces between them. */
  phrases: string[];
  excludedTerms: Term[];
  excludedPhrases: string[];
}

/** Not `--force` or `-5`, which people search for. */
const EXCLUDING = /^-\p{L}/u;
/** Where a link leads is indexed without it. */
const SCHEME = /^-?https?:\/\/(?=\S)/i;

function termsOf(text: string, isExact: boolean): Term[] {
  const typed = (text.match(WORD) ?? []).filter(foldWord);
  const words = typed.map(foldWord);
  const compounds = compoundsIn(text);
  return words.flatMap((word, at): Term[] => {
    const [before = '', after = ''] = [words[at - 1], words[at + 1]];
    if (isPair(word, after)) return [{ word: `${word} ${after}` }];
    if (isPair(before, word)) return [];
    if (isExact) return [{ word }];
    const whole = compounds.find((each) => wordsIn(each).includes(word));
    return [
      {
        word,
        spelling: spellingOf(typed[at] ?? word),
        ...(whole && { compound: foldWord(whole) }),
      },
    ];
  });
}

/** Once each. A word that is also in a phrase must be there in that form. */
function distinct(terms: Term[]): Term[] {
  const byWord = new Map<string, Term>();
  for (const term of terms)
    if (!term.spelling || !byWord.has(term.word)) byWord.set(term.word, term);
  return [...byWord.values()];
}

/** For a title, in which nothing is syntax. */
export function termsIn(text: string): Term[] {
  return distinct(text.split(SEPARATORS).flatMap((unit) => termsOf(unit, false)));
}

export function parseQuery(typed: string): Query {
  const query: Query = { terms: [], phrases: [], excludedTerms: [], excludedPhrases: [] };
  function add(unit: string, isQuoted: boolean, isExcluded: boolean): void {
    const text = unit.replace(SCHEME, '');
    const [terms, phrase] = [termsOf(text, isQuoted), wordsIn(text).join(' ')];
    if (isExcluded && terms.length > 1) query.excludedPhrases.push(phrase);
    else query[isExcluded ? 'excludedTerms' : 'terms'].push(...terms);
    if (isQuoted && !isExcluded && phrase) query.phrases.push(phrase);
  }
  const parts = typed.split(QUOTES);
  for (const [at, part] of parts.entries()) {
    if (at % 2) add(part, true, /(^|\s)-$/.test(parts[at - 1] ?? ''));
    else for (const unit of part.split(SEPARATORS)) add(unit, false, EXCLUDING.test(unit));
  }
  return { ...query, terms: distinct(query.terms) };
}
