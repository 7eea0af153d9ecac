// A reply that is typed into the quoted mail, with no marks around it, can be told only by comparing
// that with what was sent.

import { prefixLines } from '../../../content/markdown-writing.js';
import { bare } from './phrases.js';

/** What is known of the mail that is being replied to. */
export interface Original {
  forumName: string;
  /** The post as plain text. Empty if it is not known. */
  text: string;
  /** Of the lines that the forum put before the post, and those after it. */
  isHeading(line: string): boolean;
  isFooter(line: string): boolean;
}

/** So many letters are not in the original by chance. */
const TELLING = { line: 20, start: 8 };

const ADDRESSES = /\]\([^()\s]*\)|(?:https?|mailto):\S+/g;

/** Mail programs change spacing, bullets and links, but leave the words. */
export function lettersOf(text: string): string {
  return text.replace(ADDRESSES, '').replace(/\P{L}/gu, '').toLowerCase();
}

/** Gives a function that splits a line into one of the original's and a reply after it, if it is that. */
export function inlineReplySplitter({
  text,
}: Original): (line: string) => [string, string] | undefined {
  const whole = lettersOf(text);
  const starts = new Set(
    text
      .split('\n')
      .map(lettersOf)
      .filter(({ length }) => length >= TELLING.start),
  );
  return (line) => {
    const words = line.split(' ', 400);
    let letters = '';
    const count = words.map((word) => starts.has((letters += lettersOf(word)))).indexOf(true) + 1;
    const [quoted, rest] = [
      words.slice(0, count).join(' '),
      line.split(' ').slice(count).join(' ').trim(),
    ];
    const isKnown = lettersOf(rest)
      ? whole.includes(letters)
      : !/\d/.test(rest.replace(ADDRESSES, '')) || text.includes(bare(rest));
    return count > 0 && !isKnown ? [quoted, rest] : undefined;
  };
}

/** A copy of the post with the original's lines marked as quoted, up to its last reply. */
export function inlineRepliesIn(copy: string[], original: Original): string[] {
  const [known, split] = [lettersOf(original.text), inlineReplySplitter(original)];
  const marked: string[] = [];
  // What stands before the post, such as a mail server's warning, is nobody's reply.
  let hasBegun = false;
  let [position, kept] = [0, 0];
  for (const line of known ? copy : []) {
    if (position === 0 && original.isHeading(bare(line))) {
      hasBegun = true;
      continue;
    }
    const [quoted = line, reply] = split(line) ?? [];
    const letters = lettersOf(quoted);
    const isNext = known.startsWith(letters, position);
    const found = isNext
      ? position
      : letters.length >= TELLING.line || reply
        ? known.indexOf(letters)
        : -1;
    const isQuoted = letters
      ? found >= 0
      : /https?:|^\W*$/.test(line) || original.text.includes(bare(line).replace(/^[->\s]+/, ''));
    hasBegun ||= isQuoted && letters !== '';
    if (!hasBegun) continue;
    if (!line.trim()) marked.push('');
    else if (!isQuoted) kept = marked.push(line);
    else {
      marked.push(prefixLines(quoted, '>'));
      position = found + letters.length;
      if (reply) kept = marked.push(reply);
    }
  }
  return marked.slice(0, kept);
}
