import { createRequire } from 'node:module';
import type * as Snowball from 'snowball-stemmers';
import { foldWord, isAlphabetic } from './words.js';

/** The stemmers by language code. */
export const STEMMERS: Record<string, string> = {
  ar: 'arabic',
  ca: 'catalan',
  cs: 'czech',
  da: 'danish',
  de: 'german',
  en: 'english',
  es: 'spanish',
  eu: 'basque',
  fi: 'finnish',
  fr: 'french',
  ga: 'irish',
  hu: 'hungarian',
  hy: 'armenian',
  it: 'italian',
  nb: 'norwegian',
  nl: 'dutch',
  pt: 'portuguese',
  ro: 'romanian',
  ru: 'russian',
  sl: 'slovene',
  sv: 'swedish',
  ta: 'tamil',
  tr: 'turkish',
};

const loaded = new Map<string, Snowball.Stemmer>();

/** The library is large, and so is loaded on first use. */
function stemmerOf(name: string): Snowball.Stemmer {
  const stemmer =
    loaded.get(name) ??
    (createRequire(import.meta.url)('snowball-stemmers') as typeof Snowball).newStemmer(name);
  loaded.set(name, stemmer);
  return stemmer;
}

/** What the forms of a word have in common, folded. In a language without a stemmer, that is the word. */
export function stemOf(language: string, spelling: string): string {
  const [name, word] = [STEMMERS[language], foldWord(spelling)];
  return (name && isAlphabetic(word) && foldWord(stemmerOf(name).stem(spelling))) || word;
}
