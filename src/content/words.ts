// Posts and queries are split and folded here, and only here, so that every database finds the same.

import { truncate } from './text.js';

/** Scripts that do not set words apart. Each character is a word, and a query is a run of them. */
export const UNSPACED = String.raw`[[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]&&[\p{L}\p{N}]&&[^ʼ]]`;

const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED}--[ʼʻ]]`;
export const WORD = new RegExp(
  [
    String.raw`${UNSPACED}[\p{M}ﾞﾟ]*`,
    String.raw`[a-zA-Z][+#]{1,2}(?![\p{L}\p{N}])`,
    String.raw`${LETTER}[${LETTER}\p{M}\u00AD\u2060\p{Join_Control}]*`,
    String.raw`\p{Extended_Pictographic}`,
  ].join('|'),
  'gv',
);

/** Accents, and the vowel marks that Hebrew and Arabic mostly go without. */
const ACCENTS =
  /[\u0300-\u036F\u0591-\u05C7\u064B-\u065F]|\u0640|\p{Default_Ignorable_Code_Point}/gu;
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
};
const LONGEST_WORD = 60;
const QUOTES = /["“”„‟«»「」『』＂]/;

export function foldWord(word: string): string {
  if (/^\w*$/.test(word)) return word.slice(0, LONGEST_WORD).toLowerCase();
  const folded = word.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC');
  return truncate(
    folded
      .replace(/[^\p{L}\p{M}\p{N}\p{Extended_Pictographic}+#]/gu, '')
      .replace(/./gu, (letter) => PLAIN[letter] ?? letter),
    LONGEST_WORD,
  );
}

export function wordsIn(text: string): string[] {
  return (text.match(WORD) ?? []).map(foldWord).filter(Boolean);
}

/** With a space on both sides of each word, so that a phrase is a substring. */
export function spaced(words: string[]): string {
  return words.length > 0 ? ` ${words.join(' ')} ` : '';
}

/** What must all be found. Words in quotation marks, or joined as in `don't`, must stand together. */
export function phrasesIn(query: string): string[][] {
  return query
    .split(QUOTES)
    .flatMap((part, index) => (index % 2 ? [part] : part.split(/[\s,，、;；]+/)))
    .map(wordsIn)
    .filter((words) => words.length > 0);
}
