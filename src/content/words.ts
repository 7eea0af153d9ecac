// Posts and queries are split and folded here, and only here, so that every database finds the same.

import { normalized, truncate } from './text.js';

/** Scripts that do not set words apart. Each character is a word, and a query is a run of them. */
export const UNSPACED = String.raw`[[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]&&[\p{L}\p{N}]&&[^ʼ]]`;

/** Their digits make numbers, as all digits do. */
const CHARACTER = String.raw`[${UNSPACED}--\p{Nd}]`;
const LETTER = String.raw`[[\p{L}\p{N}]--${CHARACTER}--[ʼʻ]]`;
const INSIDE = String.raw`[${LETTER}\p{M}\u00AD\u2060\u200D]`;
export const WORD = new RegExp(
  [
    String.raw`${CHARACTER}[\p{M}ﾞﾟ]*`,
    String.raw`[a-zA-Z][+#]{1,2}(?![\p{L}\p{N}])`,
    // What stands before a version, as in `C++17` and `v3.11`.
    String.raw`(?:[cC]\+\+|[cCfF]#)(?=\d)|[vV](?=\d+\.\d)`,
    // In Persian a non-joiner stands where others type a space. Elsewhere it only shapes letters.
    String.raw`${LETTER}${INSIDE}*(?:\u200C+(?![\u200C\p{sc=Arabic}])${INSIDE}*)*`,
    String.raw`\p{Extended_Pictographic}`,
  ].join('|'),
  'gv',
);

/** Accents, and the vowel marks that Hebrew and Arabic mostly go without. */
const ACCENTS =
  /[\u0300-\u036F\u0591-\u05C7\u064B-\u065F\u0670\u06D6-\u06ED]|\u0640|\p{Default_Ignorable_Code_Point}/gu;
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
  þ: 'th',
  // Arabic, Persian and Urdu keyboards give different letters for these. Hamza and madda go as accents.
  ٱ: 'ا',
  ک: 'ك',
  ڪ: 'ك',
  ی: 'ي',
  ى: 'ي',
  ے: 'ي',
  ة: 'ه',
  ۃ: 'ه',
  ە: 'ه',
  ہ: 'ه',
  ھ: 'ه',
};
const LONGEST_WORD = 60;
export const QUOTES = /["“”„‟«»「」『』＂]/;
export const SEPARATORS = /[\s,，、;；،؛]+/;
const DIGIT = /\p{Nd}/u;
const IS_CHARACTER = new RegExp(`^${CHARACTER}`, 'v');

/** Unicode keeps each script's digits in a row, from zero. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let value = 0;
  while (DIGIT.test(String.fromCodePoint(code - value - 1))) value++;
  return String(value % 10);
}

export function foldWord(word: string): string {
  if (/^\w*$/.test(word)) return word.slice(0, LONGEST_WORD).toLowerCase();
  const folded = normalized(normalized(word, 'NFKD').toLowerCase().replace(ACCENTS, ''), 'NFC');
  return truncate(
    folded
      .replace(/[^\p{L}\p{M}\p{N}\p{Extended_Pictographic}+#]/gu, '')
      .replace(/./gu, (letter) =>
        DIGIT.test(letter) ? asciiDigit(letter) : (PLAIN[letter] ?? letter),
      ),
    LONGEST_WORD,
  );
}

/** Most text has none of this, and can be split several times faster. */
const NEEDS_CARE = /[^\0-\x7F‘’“”–—…·]|[+#]|[vV]\d+\.\d/;

export function wordsIn(text: string): string[] {
  const plain = NEEDS_CARE.test(text) ? null : text.toLowerCase().match(/[a-z\d]+/g);
  if (plain?.every(({ length }) => length <= LONGEST_WORD)) return plain;
  return (text.match(WORD) ?? []).map(foldWord).filter(Boolean);
}

const COMPOUND =
  /(?<![\p{L}\p{M}\u200C])\p{sc=Arabic}[\p{L}\p{M}]*(?:\u200C+\p{sc=Arabic}[\p{L}\p{M}]*)+/gu;

/** Persian words whose parts a non-joiner holds together. People also write them as one. */
export function compoundsIn(text: string): string[] {
  return text.includes('\u200C') ? (text.match(COMPOUND) ?? []) : [];
}

/** A word with its accents, which a stemmer needs. */
export function spellingOf(word: string): string {
  return truncate(normalized(word, 'NFKC').toLowerCase(), LONGEST_WORD);
}

/** The spellings in a text that are not their folded word. */
export function accentedIn(text: string): string[] {
  if (!/\P{ASCII}/u.test(text)) return [];
  return [...new Set(text.match(WORD))].map(spellingOf).filter((word) => word !== foldWord(word));
}

/** Neighbours that mean little apart, and so are indexed together too: `天气`, or the `3.11` of a version. */
export function isPair(one: string, next: string): boolean {
  return (
    (/^\d/.test(next) && /\d$/.test(one)) || (IS_CHARACTER.test(next) && IS_CHARACTER.test(one))
  );
}

/** Whether a word can have other forms, or be misspelt. */
export function isAlphabetic(word: string): boolean {
  return /^[\p{L}\p{M}]+$/u.test(word) && !IS_CHARACTER.test(word);
}

/** With a space on both sides of each word, so that a phrase is a substring. */
export function spaced(words: string[]): string {
  return words.length > 0 ? ` ${words.join(' ')} ` : '';
}

export function unspaced(entry: string): string[] {
  return entry ? entry.slice(1, -1).split(' ') : [];
}

/** Where a word, or a run of words, starts in what `spaced` gave. */
export function placesOf(entry: string, word: string): number[] {
  const [wanted, places] = [` ${word} `, [] as number[]];
  for (let at = entry.indexOf(wanted); at >= 0; at = entry.indexOf(wanted, at + 1)) places.push(at);
  return places;
}
