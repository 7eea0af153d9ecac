// Reads the HTML of posts as text.

import { decodeHTMLStrict } from 'entities/decode';
import { markdown } from './markdown.js';
import { withoutSpoilers } from './spoilers.js';
import { lengthOf, truncate } from './text.js';

/** What a reader reads of HTML that was rendered here. */
export function plainText(html: string): string {
  const text = html
    .replace(/<\/?(a|em|strong|s|del|code|span|bdi)\b[^<>]*>/g, '')
    .replace(/<[^<>]*>/g, ' ');
  return decodeHTMLStrict(text)
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();
}

/** As plain text, a quotation would read as the author's own, struck or folded words as meant, and a table as nonsense. */
const MISLEADING =
  /<(table|del|details)\b.*?(<\/\1>|$)|^<blockquote.*?<\/blockquote>(?=\n<(?!\/))/gs;

/** The start of a post as one line of text, to be shown away from it. */
export function openingOf(html: string, length: number): string {
  const start = withoutSpoilers(html.slice(0, 20 * length).replace(/<[^>]*$/, ''));
  const text = plainText(
    start.replace(MISLEADING, (_, tag) => (tag && tag !== 'del' ? ' … ' : ' ')),
  );
  return lengthOf(text) > length ? `${truncate(text, length).trimEnd()}…` : text;
}

/** The outside addresses that links hide behind other words, without their scheme. */
export function hiddenAddressesIn(html: string): string[] {
  return [...html.matchAll(/<a href="[a-z]+:\/*([^"]*)"[^>]*>([^<]*)/gi)]
    .map(([, address = '', text = '']) => ({
      address: markdown.normalizeLinkText(`//${plainText(address)}`).slice(2),
      text: plainText(text),
    }))
    .flatMap(({ address, text }) => (text.includes(address) ? [] : address));
}
