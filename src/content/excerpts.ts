// Shows where in a text the words of a search stand.

import { foldWord, WORD } from './words.js';

export interface Stretch {
  text: string;
  isMatch: boolean;
}

function matchesIn(text: string, phrases: string[][]): [start: number, end: number][] {
  const words = [...text.matchAll(WORD)]
    .map(({ 0: word, index }) => ({ word: foldWord(word), start: index, end: index + word.length }))
    .filter(({ word }) => word);
  return words.flatMap(({ start }, at) => {
    const phrase = phrases.find((each) =>
      each.every((word, offset) => words[at + offset]?.word === word),
    );
    return phrase ? [[start, words[at + phrase.length - 1]?.end ?? start]] : [];
  });
}

/** About `length` characters around the first match, cut into what matches and what does not. */
export function excerpt(text: string, phrases: string[][], length = Infinity): Stretch[] {
  const matches = matchesIn(text, phrases);
  const atSpace = (index: number) =>
    index + Math.max(0, text.slice(index, index + 20).indexOf(' '));
  const first = matches[0]?.[0] ?? 0;
  const from =
    text.length > length && first > length / 3
      ? Math.min(first, atSpace(first - Math.floor(length / 4)))
      : 0;
  const to = atSpace(from + length);
  const stretches: Stretch[] = [];
  let at = from;
  for (const [start, end] of matches) {
    if (start < at || start >= to) continue;
    stretches.push(
      { text: text.slice(at, start), isMatch: false },
      { text: text.slice(start, end), isMatch: true },
    );
    at = end;
  }
  const dots = (isCut: boolean) => ({ text: isCut ? '…' : '', isMatch: false });
  return [
    dots(from > 0),
    ...stretches,
    { text: text.slice(at, to), isMatch: false },
    dots(to < text.length),
  ]
    .map(({ text, isMatch }) => ({ text: text.replace(/\p{Cs}/gu, ''), isMatch }))
    .filter(({ text }) => text);
}
