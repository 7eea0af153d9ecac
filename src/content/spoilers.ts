// `||words||` and lines that start with `>!`. The style sheet covers a spoiler until it has the focus.

import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';

/** With spaces inside the bars, or a word against them, it is more likely `a || b || c`. */
const INLINE = /(?<![a-z\d|])\|\|(?![\s|])(.{1,2000}?)(?<![\s\\])\|\|(?![a-z\d|])/isy;
/** `>![` is a quoted image. */
const BLOCK_MARK = /^>!(?!\[) ?/;
/** No other part of a post has these tags, and spoilers of one kind do not nest. */
const RENDERED = /<(bdi|div) class="spoiler".*?(<\/\1>|$)/gs;

function cover(opening: Token): void {
  opening.attrs = [
    ['class', 'spoiler'],
    ['tabindex', '0'],
  ];
}

function inlineSpoiler(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax, env } = state;
  if (silent || src[pos] !== '|' || env.inInlineSpoiler) return false;
  INLINE.lastIndex = pos;
  const end = pos + (INLINE.exec(src)?.[0].length ?? Infinity);
  if (end > posMax) return false;
  cover(state.push('spoiler_open', 'bdi', 1));
  [state.pos, state.posMax, env.inInlineSpoiler] = [pos + 2, end - 2, true];
  state.md.inline.tokenize(state);
  [state.pos, state.posMax, env.inInlineSpoiler] = [end, posMax, false];
  state.push('spoiler_close', 'bdi', -1);
  return true;
}

function blockSpoiler(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const { env, tokens } = state;
  const lineAt = (line: number) =>
    state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);
  const isMarked = (line: number) =>
    (state.sCount[line] ?? 0) >= state.blkIndent && BLOCK_MARK.test(lineAt(line));
  if (env.inBlockSpoiler || !isMarked(start)) return false;
  if (silent) return true;

  const lines = [];
  for (state.line = start; state.line < end && isMarked(state.line); state.line++)
    lines.push(lineAt(state.line).replace(BLOCK_MARK, ''));
  cover(state.push('spoiler_open', 'div', 1));
  env.inBlockSpoiler = true;
  state.md.block.parse(lines.join('\n'), state.md, env, tokens);
  env.inBlockSpoiler = false;
  state.push('spoiler_close', 'div', -1);
  return true;
}

export function spoilers({ inline, block }: MarkdownIt): void {
  inline.ruler.push('spoiler', inlineSpoiler);
  block.ruler.before('blockquote', 'spoiler', blockSpoiler, { alt: ['paragraph', 'list'] });
}

/** For excerpts, which have nothing to cover a spoiler with. */
export function withoutSpoilers(html: string): string {
  if (!html.includes('"spoiler"')) return html;
  return html.replace(RENDERED, (_, tag) => (tag === 'div' ? '<p>▒▒▒</p>' : '▒▒▒'));
}
