import type { MarkdownIt, StateInline } from 'markdown-it';
import byName from 'markdown-it-emoji/lib/data/full.mjs';

const EMOJI = new Map(Object.entries(byName));
/** Not inside a word or a number, as in `a:b:c` and `1:100:2`. The library's own rule takes those too. */
const SHORT_CODE = /(?<![a-z\d]):([\w+-]{1,50}):(?![a-z\d])/iy;

function shortCode(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== ':') return false;
  SHORT_CODE.lastIndex = state.pos;
  const [code = '', name = ''] = SHORT_CODE.exec(state.src) ?? [];
  const emoji = EMOJI.get(name);
  if (!emoji || state.pos + code.length > state.posMax) return false;
  if (!silent) state.pending += emoji;
  state.pos += code.length;
  return true;
}

/** GitHub's short codes, such as `:tada:`. */
export function emojiCodes({ inline }: MarkdownIt): void {
  inline.ruler.push('emoji', shortCode);
}

/** For a piece of text from elsewhere, in which `:a:` meant just that. A code could also end in the next piece. */
export function escapeShortCodes(text: string): string {
  return text.replace(
    /(?<![a-z\d]):(?=((?:[a-z\d+-]|\\?_){0,50})(:|$))/gi,
    (colon, name: string, end: string) =>
      !end || EMOJI.has(name.replaceAll('\\', '')) ? '\\:' : colon,
  );
}

/** For text that is not Markdown, such as a title. */
export function withEmoji(text: string): string {
  return text.replace(
    new RegExp(SHORT_CODE, 'gi'),
    (code, name: string) => EMOJI.get(name) ?? code,
  );
}

/** For completion: names that start so come first, and the shortest of those. */
export function emojiMatching(typed: string, most: number): { name: string; emoji: string }[] {
  const start = typed.toLowerCase();
  const rank = (name: string) => name.length + (name.startsWith(start) ? 0 : 100);
  return [...EMOJI]
    .filter(([name]) => name.startsWith(start) || name.includes(`_${start}`))
    .sort(([a], [b]) => rank(a) - rank(b))
    .slice(0, most)
    .map(([name, emoji]) => ({ name, emoji }));
}
