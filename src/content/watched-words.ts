// An owner's list of words, phrases and domains, and whether a text has one of them.

import { asciiHost, isAmongHosts, type OutsideLink } from './links.js';
import { normalized } from './text.js';
import { foldWord, spaced, UNSPACED, wordsIn } from './words.js';

const DOMAIN = String.raw`(?:[\p{L}\p{N}-]{1,63}\.){1,8}[\p{L}][\p{L}\p{N}-]{1,62}`;
const IS_DOMAIN = new RegExp(`^${DOMAIN}$`, 'u');
const WRITTEN_DOMAIN = new RegExp(String.raw`(?<![\p{L}\p{N}-])${DOMAIN}`, 'gu');

export function isDomain(entry: string): boolean {
  return IS_DOMAIN.test(entry);
}

const visible = (text: string): string => text.replace(/\p{Default_Ignorable_Code_Point}/gu, '');

/** In lower case, with each accent after its letter. */
function spelt(text: string): string {
  return normalized(text, 'NFKD')
    .toLowerCase()
    .replaceAll('i\u0307', 'i')
    .replaceAll('’', "'")
    .replace(/[ßςٱکڪیىےةۃەہھ]/g, foldWord);
}

/** Without its wildcards. Several stars and nothing else are meant as they stand. */
const typedIn = (entry: string): string =>
  /^\*{2,}$/.test(entry) ? entry : visible(entry).replace(/^\*|\*$/g, '');

export function canMatch(entry: string): boolean {
  return wordsIn(entry).length > 0 || /[\p{S}\p{P}]/u.test(typedIn(entry));
}

/** A symbol, an accent, or a letter that search takes for a plainer one. */
const TELLING = /[^\p{L}\p{N}\s\p{Pd}]|[æœøđðłıþ]/u;
const IS_UNSPACED = new RegExp(UNSPACED, 'v');
const SPACED_LETTER = new RegExp(String.raw`[[\p{L}\p{N}]--${UNSPACED}]`, 'v');

const runsOn = (edge = '', neighbour = ''): boolean =>
  !IS_UNSPACED.test(edge) && SPACED_LETTER.test(neighbour);

/** The text may have more accents than the entry, and other marks between its words. */
function isSpeltIn(text: string, entry: string, isStart: boolean): boolean {
  const parts = entry.match(/[\s\p{Pd}]+|./gu) ?? [];
  const pattern = parts.map((part) =>
    /[\s\p{Pd}]/u.test(part)
      ? String.raw`[^\p{L}\p{N}]{1,20}`
      : String.raw`\u{${part.codePointAt(0)?.toString(16) ?? ''}}[\u0300-\u036F]{0,3}`,
  );
  return [...text.matchAll(new RegExp(pattern.join(''), 'gu'))].some(
    ({ 0: found, index }) =>
      !runsOn(parts[0], text[index - 1]) &&
      (isStart || !runsOn(parts.at(-1), text[index + found.length])),
  );
}

/**
 * Whole words, folded as search folds them, but with any symbols and accents that the entry has.
 * With `*` at its end, an entry matches the start of a word. Symbols alone match anywhere.
 */
export function entriesIn(entries: string[], given: string, links: OutsideLink[] = []): string[] {
  if (entries.length === 0) return [];
  const text = visible(given);
  const [words, letters] = [spaced(wordsIn(text)), spelt(text)];
  const written = normalized(text, 'NFKC').toLowerCase().match(WRITTEN_DOMAIN) ?? [];
  const hosts = [...new Set([...links.map(({ host }) => host), ...written])].map(asciiHost);
  return entries.filter((entry) => {
    if (isDomain(entry)) return isAmongHosts(entry, hosts);
    const [isStart, typed] = [entry.endsWith('*'), typedIn(entry)];
    const phrase = spaced(wordsIn(typed));
    if (!phrase) return canMatch(entry) && letters.includes(spelt(typed));
    if (!words.includes(isStart ? phrase.trimEnd() : phrase)) return false;
    return !TELLING.test(spelt(typed)) || isSpeltIn(letters, spelt(typed), isStart);
  });
}
