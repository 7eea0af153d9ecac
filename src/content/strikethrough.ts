import type { Delimiter, MarkdownIt, StateInline, Token } from 'markdown-it';

/** Delimiters pair by marker, so `~` and `~~` each get one that no character has. */
const MARKERS = [-1, -2];

function tokenize(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== '~') return false;
  const { length, can_open: open, can_close: close } = state.scanDelims(state.pos, true);
  state.push('text', '', 0).content = '~'.repeat(length);
  state.pos += length;
  const marker = MARKERS[length - 1];
  if (marker)
    state.delimiters.push({
      marker,
      length: 0,
      token: state.tokens.length - 1,
      end: -1,
      open,
      close,
    });
  return true;
}

function strike({ tokens }: StateInline, delimiters: Delimiter[]): void {
  for (const { marker, token, end } of delimiters) {
    const closer = delimiters[end];
    if (!closer || !MARKERS.includes(marker)) continue;
    Object.assign(tokens[token] as Token, { type: 's_open', tag: 'del', nesting: 1, content: '' });
    Object.assign(tokens[closer.token] as Token, {
      type: 's_close',
      tag: 'del',
      nesting: -1,
      content: '',
    });
  }
}

/** GitHub's rule, which markdown-it's own is not: one or two tildes strike, and more are text. */
export function strikethrough({ inline }: MarkdownIt): void {
  inline.ruler.at('strikethrough', tokenize);
  inline.ruler2.at('strikethrough', (state) => {
    strike(state, state.delimiters);
    for (const meta of state.tokens_meta) strike(state, meta?.delimiters ?? []);
  });
}
