import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { fold } from './text.js';
import { UNSPACED } from './words.js';

/** Pairs of a handle and its member's id. */
export type Handles = [handle: string, id: number][];

/** An `@` that is not inside an address, then the letters of which handles are made. */
const MENTION = new RegExp(
  String.raw`(?<![[\p{L}\p{N}_.\/@]--${UNSPACED}])[@＠]([\p{L}\p{N}][\p{L}\p{M}\p{N}_]{0,59})`,
  'gv',
);
const RUNS_ON = new RegExp(`${UNSPACED}|_+$`, 'gv');
const MOST_CANDIDATES = 500;

/** Where no spaces are written, the sentence runs on from the handle. The longest reading comes first. */
function readings(name: string): string[] {
  return [
    name,
    ...[...name.matchAll(RUNS_ON)].map(({ index }) => name.slice(0, index)).reverse(),
  ].filter(Boolean);
}

export function possibleHandles(text: string): string[] {
  const names = new Set([...text.matchAll(MENTION)].map(([, name = '']) => name));
  return [...new Set([...names].slice(0, MOST_CANDIDATES).flatMap(readings).map(fold))].slice(
    0,
    MOST_CANDIDATES,
  );
}

export function mentionedBy(token: Token): number[] {
  return token.markup === '@' ? [Number(token.info)] : [];
}

function linked({ content }: Token, members: Map<string, number>, state: StateCore): Token[] {
  const text = (content: string) => Object.assign(new state.Token('text', '', 0), { content });
  const tokens: Token[] = [];
  let at = 0;
  for (const { 1: name = '', index } of content.matchAll(MENTION)) {
    const reading = readings(name).find((each) => members.has(fold(each)));
    if (!reading) continue;
    const id = String(members.get(fold(reading)));
    const link = Object.assign(new state.Token('link_open', 'a', 1), {
      markup: '@',
      info: id,
      attrs: [['href', `/users/${id}`]],
    });
    tokens.push(
      text(content.slice(at, index)),
      link,
      text(`@${reading}`),
      new state.Token('link_close', 'a', -1),
    );
    at = index + 1 + reading.length;
  }
  return [...tokens, text(content.slice(at))];
}

/** Links the handles in `env.members`, outside code and other links. */
export function mentions(markdown: MarkdownIt): void {
  markdown.core.ruler.after('linkify', 'mentions', (state: StateCore) => {
    const members = new Map(state.env.members as Handles | undefined);
    if (members.size === 0) return;
    for (const block of state.tokens) {
      let links = 0;
      block.children &&= block.children.flatMap((token) => {
        if (token.type.startsWith('link_')) links += token.nesting;
        return token.type === 'text' && links === 0 ? linked(token, members, state) : token;
      });
    }
  });
}
