import { charsetOf } from '../base/encodings.js';

const startsLike = (pattern: RegExp) => (start: Buffer) => pattern.test(start.toString('latin1'));

/** Endings, and how a file that has one must start. */
const KINDS: [RegExp, (start: Buffer) => boolean][] = [
  // Readers allow a little before the header.
  [/^pdf$/, startsLike(/%PDF-/)],
  [/^(zip|docx|xlsx|pptx|od[tsp]|epub)$/, startsLike(/^PK/)],
  [/^t?gz$/, (start) => start[0] === 0x1f],
  [
    /^(txt|csv|md|log|json)$/,
    (start) => !start.includes(0) || charsetOf(start).startsWith('UTF-16'),
  ],
];

/** An ending that is not known here is taken at its word. */
export function fitsEnding(bytes: Buffer, ending: string): boolean {
  const [, fits] = KINDS.find(([endings]) => endings.test(ending)) ?? [];
  return fits?.(bytes.subarray(0, 1024)) ?? true;
}
