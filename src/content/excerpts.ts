// Shows where in a text the words of a search stand.

import { foldWord, WORD } from './words.js';

export interface Stretch {
  text: string;
  isMatch: boolean;
}

interface Match {
  start: number;
  end: number;
  phrase: string[];
}

function matchesIn(text: string, phrases: string[][]): Match[] {
  if (phrases.length === 0) return [];
  const words = [...text.matchAll(WORD)]
    .map(({ 0: word, index }) => ({ word: foldWord(word), start: index, end: index + word.length }))
    .filter(({ word }) => word);
  return words.flatMap(({ start }, at) => {
    const phrase = phrases.find((each) =>
      each.every((word, offset) => words[at + offset]?.word === word),
    );
    return phrase ? { start, end: words[at + phrase.length - 1]?.end ?? start, phrase } : [];
  });
}

function around(text: string, matches: Match[], focus: number, length: number): Stretch[] {
  const atSpace = (index: number) =>
    index + Math.max(0, text.slice(index, index + 20).indexOf(' '));
  const from =
    text.length > length && focus > length / 3
      ? Math.min(focus, atSpace(focus - Math.floor(length / 4)))
      : 0;
  const to = atSpace(from + length);
  const stretches: Stretch[] = [];
  let at = from;
  for (const { start, end } of matches) {
    if (start < from || start >= to || end <= at) continue;
    const last = stretches.at(-1);
    // Pairs of characters overlap.
    if (last && start < at) last.text += text.slice(at, end);
    else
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

/** A whole text, cut into what matches and what does not. */
export function excerpt(text: string, phrases: string[][]): Stretch[] {
  return around(text, matchesIn(text, phrases), 0, Infinity);
}

/** About `length` characters of it, from where the most different phrases stand together. */
export function bestExcerpt(text: string, phrases: string[][], length: number): Stretch[] {
  const matches = matchesIn(text, phrases);
  let best = { start: 0, variety: 0 };
  for (const [at, { start }] of matches.entries()) {
    const near = matches.slice(at, at + 10).filter(({ end }) => end < start + (length * 2) / 3);
    const variety = new Set(near.map(({ phrase }) => phrase)).size;
    if (variety > best.variety) best = { start, variety };
  }
  return around(text, matches, best.start, length);
}
