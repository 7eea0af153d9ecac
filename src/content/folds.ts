// Lines between `[details=Summary]` and `[/details]` are folded away until the reader opens them.

import type { MarkdownIt, StateBlock } from 'markdown-it';

const OPENING = /^\[details(?:=\s*"?(.{0,200}?)"?)?\]\s*$/i;
const CLOSING = /^\[\/details\]\s*$/i;
/** The same in every language, as stored HTML is. */
const NO_SUMMARY = '···';

function foldedLines(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const startOf = (line: number) => (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
  const lineAt = (line: number) => state.src.slice(startOf(line), state.eMarks[line]);
  const opening = state.src[startOf(start)] === '[' && OPENING.exec(lineAt(start));
  if (!opening) return false;
  if (silent) return true;
  // One that is never closed ends with what holds it.
  let last = start + 1;
  for (let depth = 1; last < end; last++) {
    if (!state.isEmpty(last) && (state.sCount[last] ?? 0) < state.blkIndent) break;
    if (state.src[startOf(last)] !== '[') continue;
    depth += Number(OPENING.test(lineAt(last))) - Number(CLOSING.test(lineAt(last)));
    if (depth === 0) break;
  }
  state.push('fold_open', 'details', 1);
  state.push('summary_open', 'summary', 1);
  Object.assign(state.push('inline', '', 0), { content: opening[1] || NO_SUMMARY, children: [] });
  state.push('summary_close', 'summary', -1);
  const { lineMax } = state;
  state.lineMax = last;
  state.md.block.tokenize(state, start + 1, last);
  state.lineMax = lineMax;
  state.push('fold_close', 'details', -1);
  state.line = last + Number(last < end && CLOSING.test(lineAt(last)));
  return true;
}

export function folds({ block }: MarkdownIt): void {
  block.ruler.before('reference', 'fold', foldedLines, {
    alt: ['paragraph', 'list', 'blockquote'],
  });
}

/** `summary` and `text` are Markdown. */
export function folded(summary: string, text: string): string {
  const line = summary.replace(/\s+/g, ' ').trim();
  return line.length > 200
    ? folded('', `${line}\n\n${text}`)
    : `[details${line && `="${line}"`}]\n${text}\n[/details]`;
}
