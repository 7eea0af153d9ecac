import { hiddenAddressesIn, plainText } from '../../content/html-to-text.js';
import { compoundsIn, foldWord, spaced, wordsIn } from '../../content/words.js';

export interface Searchable {
  html: string;
  attachments?: { name: string }[];
  poll?: { question: string; options: { text: string }[] } | null;
}

/** Compounds come after the text, in whose order their parts stand. */
export const entryFor = (text: string): string =>
  spaced([...wordsIn(text), ...compoundsIn(text).map(foldWord)]);

/** All that a post is found by: its text, where its links lead, the names of its files, and its poll. */
export function searchableText({ html, attachments = [], poll }: Searchable): string {
  const names = attachments.map(({ name }) => name);
  const asked = poll ? [poll.question, ...poll.options.map(({ text }) => text)] : [];
  return [plainText(html), ...hiddenAddressesIn(html), ...names, ...asked]
    .filter(Boolean)
    .join(' · ');
}

export const wordsOf = (post: Searchable): string => entryFor(searchableText(post));
