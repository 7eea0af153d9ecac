// A browser goes by a paragraph's first letter, which may be that of a handle, an address or a brand.

import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { MENTION } from './mentions.js';

type Direction = 'ltr' | 'rtl';

const RIGHT_TO_LEFT =
  /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;
const ACCOUNT_ELSEWHERE = /@\w{1,60}[@:][\w.-]{1,253}/g;
const TEXT_BLOCK = /^(paragraph|heading|th|td|list_item)_open$/;
const CONTAINER = /^(blockquote|table|\w+_list)_open$/;

/** The direction of each word on each line, without handles, addresses and code. */
function linesOf(children: Token[]): Direction[][] {
  const text = children.map(({ type, content }, at) => {
    if (type.endsWith('break')) return '\n';
    const isAddress = /^(linkify|autolink)$/.test(children[at - 1]?.markup ?? '');
    const isLabel = children[at - 1]?.type === 'link_open';
    return type === 'text' && !(isAddress && isLabel)
      ? content.replace(ACCOUNT_ELSEWHERE, '').replace(MENTION, '')
      : ' ';
  });
  return text
    .join('')
    .split('\n')
    .map((line) => line.match(/\p{L}[\p{L}\p{M}]*/gu) ?? [])
    .map((words) => words.map((word) => (RIGHT_TO_LEFT.test(word) ? 'rtl' : 'ltr')));
}

function directionOf(words: Direction[]): Direction | undefined {
  return words.filter((word) => word === 'rtl').length * 2 > words.length ? 'rtl' : words[0];
}

/** Lines that differ are left to the style sheet, which gives each its own direction. */
function sharedDirection(lines: Direction[][]): Direction | undefined {
  const directions = new Set(lines.flatMap((line) => directionOf(line) ?? []));
  return directions.size === 1 ? [...directions][0] : undefined;
}

/** The style sheet sets links apart from the text around them. */
function markUnlinkedText(children: Token[]): void {
  let links = 0;
  for (const child of children) {
    if (child.type.startsWith('link_')) links += child.nesting;
    if (child.type === 'text' && links === 0) child.type = 'bidi_text';
  }
}

function setDirections({ tokens, src }: StateCore): void {
  if (!RIGHT_TO_LEFT.test(src)) return;
  const open: { block: Token; lines: Direction[][] }[] = [];
  for (const token of tokens) {
    if (token.nesting > 0) open.push({ block: token, lines: [] });
    if (token.children) {
      const lines = linesOf(token.children);
      for (const each of open) for (const line of lines) each.lines.push(line);
      markUnlinkedText(token.children);
    }
    const closed = token.nesting < 0 && open.pop();
    if (!closed) continue;
    const { block, lines } = closed;
    const direction = CONTAINER.test(block.type)
      ? directionOf(lines.flat())
      : TEXT_BLOCK.test(block.type) && sharedDirection(lines);
    if (direction) block.attrSet('dir', direction);
  }
}

/** In a post with any right-to-left text, each block runs the way that its own words do. */
export function direction({ core, renderer, utils }: MarkdownIt): void {
  core.ruler.push('direction', setDirections);
  // Otherwise the `@` of a handle goes to its other end.
  renderer.rules.bidi_text = (tokens, index) =>
    utils.escapeHtml(tokens[index]?.content ?? '').replace(MENTION, '<span dir="auto">$&</span>');
}
