const CONTROLS = /[^\P{Cc}\n\t]|[\uFEFF\uFFFE\uFFFF]/gu;
/** Embeddings and overrides, which would reorder the text around a name or a title. */
const BIDI_CONTROLS = /[\u202A-\u202E\u2066-\u2069]/g;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}\u2800]/u;

/** No language stacks more than 30 marks (UAX #15). The two letters become marks when they are normalised. */
const STACKED_MARKS = /([\p{M}\uFF9E\uFF9F]{31,1000})/u;
const SHORT = 256;
/** Longer than any name or address, which is all that is compared whole. */
const LONGEST_FOLDED = 2000;

/** Sorting a run of combining marks takes quadratic time, so in a longer text such a run is left as it is. */
export function normalized(text: string, form: 'NFC' | 'NFD' | 'NFKC' | 'NFKD'): string {
  // eslint-disable-next-line no-restricted-syntax -- This is the one place.
  const normalize = (part: string) => part.normalize(form);
  if (text.length <= SHORT) return normalize(text);
  return text
    .split(STACKED_MARKS)
    .map((part, at) => (at % 2 ? part : normalize(part)))
    .join('');
}

/** LF line ends, no control characters, NFC. */
export function cleanText(text: string): string {
  return normalized(text.toWellFormed().replace(/\r\n?/g, '\n').replace(CONTROLS, ''), 'NFC');
}

export function cleanLine(text: string): string {
  return cleanText(text.replace(BIDI_CONTROLS, ''))
    .replace(/[ \t\n\u2028\u2029]+/g, ' ')
    .trim();
}

export function isBlank(text: string): boolean {
  return !VISIBLE.test(text);
}

/** Code points, not UTF-16 units. */
export function lengthOf(text: string): number {
  return text.replace(/[\u{10000}-\u{10FFFF}]/gu, ' ').length;
}

export function truncate(text: string, length: number): string {
  return text.length <= length
    ? text
    : Array.from(text.slice(0, 2 * length))
        .slice(0, length)
        .join('');
}

/** The form in which addresses, handles and names are compared. */
export function fold(text: string): string {
  return normalized(truncate(cleanLine(text), LONGEST_FOLDED), 'NFKC').toLowerCase();
}

/** The folded words of a text, in any script, joined by a separator. */
export function joinWords(text: string, separator: string, maxLength: number): string {
  const words = fold(text)
    .replace(/['’\p{Default_Ignorable_Code_Point}]/gu, '')
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  const joined = truncate(words?.join(separator) ?? '', maxLength);
  return joined.endsWith(separator) ? joined.slice(0, -separator.length) : joined;
}

/** A handle as it is stored, from one that was typed with or without its `@`. */
export function typedHandle(typed: string): string {
  return fold(typed).replace(/^@/, '');
}
