// An owner's list of words, phrases and domains, and whether a text has one of them.

import { asciiHost, isAmongHosts, type OutsideLink } from './links.js';
import { fold } from './text.js';
import { spaced, wordsIn } from './words.js';

const DOMAIN = String.raw`(?:[\p{L}\p{N}-]{1,63}\.){1,8}[\p{L}][\p{L}\p{N}-]{1,62}`;

export function isDomain(entry: string): boolean {
  return new RegExp(`^${DOMAIN}$`, 'u').test(entry);
}

/** Whole words, folded as search folds them. With `*` at its end, an entry matches the start of a word. */
export function entriesIn(entries: string[], text: string, links: OutsideLink[] = []): string[] {
  if (entries.length === 0) return [];
  const words = spaced(wordsIn(text.replace(/\p{Default_Ignorable_Code_Point}/gu, '')));
  const written = fold(text).match(new RegExp(String.raw`(?<![\p{L}\p{N}-])${DOMAIN}`, 'gu')) ?? [];
  const hosts = [...new Set([...links.map(({ host }) => host), ...written])].map(asciiHost);
  return entries.filter((entry) => {
    if (isDomain(entry)) return isAmongHosts(entry, hosts);
    const phrase = spaced(wordsIn(entry));
    return phrase !== '' && words.includes(entry.endsWith('*') ? phrase.trimEnd() : phrase);
  });
}
