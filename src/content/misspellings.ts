// What a folded word would be without one slip of the fingers.

import { foldWord, isAlphabetic } from './words.js';

const LENGTH = { min: 3, max: 30 };
/** An alphabet lies within one such stretch of Unicode. */
const STRETCH = 128;

function alphabetOf(letter: string): string[] {
  const start = Math.floor((letter.codePointAt(0) ?? 0) / STRETCH) * STRETCH;
  return Array.from({ length: STRETCH }, (_, at) => String.fromCodePoint(start + at)).filter(
    (each) => isAlphabetic(each) && foldWord(each) === each,
  );
}

/** The likelier kind first: two letters swapped, and then a letter added, left out or mistyped. */
export function respellingsOf(word: string): string[][] {
  const letters = Array.from(word);
  if (!isAlphabetic(word) || letters.length < LENGTH.min || letters.length > LENGTH.max) return [];
  const alphabet = alphabetOf(word);
  const replaced = (at: number, count: number, by: string) =>
    letters.toSpliced(at, count, by).join('');
  const swaps = letters.map((letter, at) => replaced(at, 2, (letters[at + 1] ?? '') + letter));
  const others = [...letters, ''].flatMap((_, at) => [
    replaced(at, 1, ''),
    ...alphabet.flatMap((letter) => [replaced(at, 0, letter), replaced(at, 1, letter)]),
  ]);
  return [swaps, others].map((words) => [...new Set(words)].filter((each) => each !== word));
}
