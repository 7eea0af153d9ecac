// Cuts a mailed reply down to what its sender wrote, with the quotations that they reply to.

import { inlineReplySplitter, lettersOf, type Original } from './inline-replies.js';
import { withoutCopy } from './copies.js';
import { attributionLength, bare, isDisclaimer, isSentFromLine, isSeparator } from './phrases.js';

interface Run {
  isQuoted: boolean;
  /** A mail program said whose words these are. */
  isAttributed?: boolean;
  lines: string[];
}

const LONGEST_SIGNATURE = 20;
const QUOTED = /^ {0,3}>/;

const unquoted = (line: string): string => bare(line.replace(/^[ >]+/, ''));
const hasText = ({ lines }: Run): boolean => lines.some((line) => unquoted(line));

function dropEnding(lines: string[], isUnwanted: (line: string) => boolean): void {
  while (lines.length > 0 && (!unquoted(lines.at(-1) ?? '') || isUnwanted(lines.at(-1) ?? '')))
    lines.pop();
}

function runsOf(lines: string[]): Run[] {
  const runs: Run[] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    const isQuoted = line.trim() ? QUOTED.test(line) : (last?.isQuoted ?? false);
    if (last?.isQuoted === isQuoted) last.lines.push(line);
    else runs.push({ isQuoted, lines: [line] });
  }
  return runs;
}

/** Most programs put the attribution above the quotation, and Apple Mail puts it inside. */
function dropAttribution(quotation: Run, before?: Run): void {
  const above = before?.lines ?? [];
  dropEnding(above, () => false);
  const outside = attributionLength(above);
  above.splice(above.length - outside);
  const start = quotation.lines.findIndex(unquoted);
  const inside = [1, 2, 3].find(
    (count) =>
      attributionLength(quotation.lines.slice(start, start + count).map(unquoted)) === count,
  );
  if (!outside && inside) quotation.lines.splice(0, start + inside);
  quotation.isAttributed = outside > 0 || inside !== undefined;
}

function dropSignature({ lines }: Run): void {
  const filled = lines.flatMap((line, at) => (line.trim() ? at : [])).slice(-LONGEST_SIGNATURE);
  const start = filled.find((at) => /^\\?--\s*$/.test(lines[at] ?? ''));
  lines.splice(start ?? lines.length);
  dropEnding(lines, (line) => isSentFromLine(line) || isSeparator(line));
}

/** Leaves the post's own words. */
function dropFrame({ lines }: Run, original: Original): void {
  const footer = lines.findIndex((line) => original.isFooter(unquoted(line)));
  lines.splice(footer < 0 ? lines.length : footer);
  const start = lines.findIndex((line) => unquoted(line) && !original.isHeading(unquoted(line)));
  lines.splice(0, start < 0 ? lines.length : start);
  dropEnding(lines, () => false);
}

/** A block of code counts as one line, so that nothing in it is taken for a quotation or a signature. */
function linesOf(markdown: string): string[] {
  const lines: string[] = [];
  const all = markdown.split('\n');
  for (let at = 0; at < all.length; at++) {
    const fence = /^```+/.exec(all[at] ?? '')?.[0];
    const end = fence ? Math.max(at, all.indexOf(fence, at + 1)) : at;
    lines.push(all.slice(at, end + 1).join('\n'));
    at = end;
  }
  return lines;
}

/** Gmail lets people type on at the end of a quoted line. */
function withRepliesUnquoted(lines: string[], original: Original): string[] {
  const split = inlineReplySplitter(original);
  return lines.flatMap((line) => (QUOTED.test(line) && split(line)) || line);
}

export function trimReply(markdown: string, original: Original): string {
  const all = runsOf(withRepliesUnquoted(withoutCopy(linesOf(markdown), original), original));
  for (const [at, run] of all.entries()) if (run.isQuoted) dropAttribution(run, all[at - 1]);
  for (const run of all) if (!run.isQuoted) dropSignature(run);
  const runs = all.filter(hasText);

  const isWhole = ({ lines }: Run) => lines.some((line) => original.isFooter(unquoted(line)));
  const [above, ending] = runs.slice(-2);
  const hasOwnAbove = runs.slice(0, -1).some(({ isQuoted }) => !isQuoted);
  if (above && ending && hasOwnAbove && isWhole(above) && isDisclaimer(ending.lines.join(' ')))
    runs.pop();
  const known = lettersOf(original.text);
  const isInOriginal = (letters: string) => letters !== '' && known.includes(letters);
  const isHistory = (run: Run) =>
    run.isAttributed === true ||
    isWhole(run) ||
    unquoted(run.lines.find(unquoted) ?? '') === original.forumName ||
    isInOriginal(lettersOf(run.lines.join('\n')));
  const last = runs.at(-1);
  const history = runs.filter((run) => run.isQuoted && isHistory(run));
  // The whole mail in one piece is history also when the reply stands below it.
  const withoutReply = history.filter(
    (run) => run === last || (history.length === 1 && isWhole(run)),
  );
  const kept = runs.filter((run) => !withoutReply.includes(run));
  for (const run of history) dropFrame(run, original);
  return kept
    .filter(hasText)
    .map(({ lines }) => lines.join('\n').replace(/^\n+|\n+$/g, ''))
    .join('\n\n');
}
