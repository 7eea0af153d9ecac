// Outlook, Yahoo and others put a copy of the mail below the reply, with its headers and no marks.

import { inlineRepliesIn, type Original } from './inline-replies.js';
import { attributionLength, bare, isDisclaimer, isHeaderLine, isSeparator } from './phrases.js';

const isQuoted = (line = ''): boolean => /^\s*>/.test(line);

/** Where the headers start and end, of the first copy whose headers `isWanted`. */
function findCopy(
  lines: string[],
  isWanted: (header: string) => boolean,
): [number, number] | undefined {
  const filled = lines.flatMap((line, at) => (line.trim() ? at : []));
  for (const [place, at] of filled.entries()) {
    const next = filled.slice(place, place + 8);
    const count = next.findIndex((each) => !isHeaderLine(lines[each] ?? ''));
    const headers = next
      .slice(0, count < 0 ? undefined : count)
      .map((each) => bare(lines[each] ?? ''));
    const before = filled[place - 1] ?? at;
    const start = isSeparator(lines[before] ?? '') ? before : at;
    const [first = ''] = headers;
    // The sender comes first. A line such as "PS: Sunday" above that is the member's own.
    if (
      headers.length >= 3 &&
      headers.some(isWanted) &&
      (first.includes('@') || isWanted(first) || start < at)
    )
      return [start, (next[headers.length - 1] ?? at) + 1];

    const length = lines[at]?.includes('@')
      ? attributionLength(lines.slice(Math.max(0, at - 2), at + 1))
      : 0;
    if (
      length > 0 &&
      !isQuoted(lines[at]) &&
      !isQuoted(lines[next[1] ?? at]) &&
      isWanted(bare(lines[at] ?? ''))
    )
      return [Math.min(start, at + 1 - length), at + 1];
  }
  return undefined;
}

/** Takes the copy away, but for any replies in it or below it. A mail that the member pasted is theirs, and stays. */
export function withoutCopy(lines: string[], original: Original): string[] {
  const isFooter = (line: string) => !isQuoted(line) && original.isFooter(bare(line));
  const [start, end = 0] =
    findCopy(lines, (header) => header.includes(original.forumName)) ??
    (lines.some(isFooter) ? findCopy(lines, (header) => header.includes('@')) : undefined) ??
    [];
  if (start === undefined) return lines;
  const copy = lines.slice(end);
  const footer = copy.findIndex(isFooter);
  const below = footer < 0 ? [] : copy.slice(copy.findLastIndex(isFooter) + 1);
  return [
    ...lines.slice(0, start),
    '',
    ...inlineRepliesIn(footer < 0 ? copy : copy.slice(0, footer), original),
    '',
    ...(isDisclaimer(below.join(' ')) ? [] : below),
  ];
}
