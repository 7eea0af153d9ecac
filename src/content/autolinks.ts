import type { MarkdownIt, StateCore, StateInline, Token } from 'markdown-it';
import { addressAtStart, withScheme } from './addresses.js';

/** A scheme with any login, or a `www.` that is no part of a longer name or of an e-mail address. */
const START = String.raw`(?<![a-z\d])(?:(?:https?|ftp)://(?:[\w.%:-]{1,100}@)?|(?<![@/]|[a-z\d][.-])(?=www\.[^\s.])(?![\w.+-]{1,64}@))`;
const AT_START = new RegExp(START, 'iy');
const PLAIN_TEXT = new RegExp(String.raw`(?:(?!${START})[^\n!-/:-@[-\x60{-~])+`, 'iy');

function matchAt(pattern: RegExp, { src, pos, posMax }: StateInline): string | undefined {
  pattern.lastIndex = pos;
  return pattern.exec(src)?.[0].slice(0, posMax - pos);
}

/** markdown-it's own rule for text would run past the start of an address. */
function plainText(state: StateInline, silent: boolean): boolean {
  const text = matchAt(PLAIN_TEXT, state);
  if (!text) return false;
  if (!silent) state.pending += text;
  state.pos += text.length;
  return true;
}

/** Runs before emphasis, which would take the underscores and stars of a path. */
function bareAddress(state: StateInline, silent: boolean): boolean {
  const scheme = silent || state.linkLevel > 0 ? undefined : matchAt(AT_START, state);
  if (scheme === undefined) return false;
  const address = addressAtStart(state.src.slice(state.pos + scheme.length, state.posMax));
  if (!address || (!scheme && !/^www\../i.test(address))) return false;
  const added = scheme ? '' : 'http://';
  const url = added + scheme + address.replace(/\\([_*~&|])/g, '$1');
  const link = state.push('link_open', 'a', 1);
  link.attrs = [['href', state.md.normalizeLink(url)]];
  link.markup = 'linkify';
  state.push('text', '', 0).content = state.md.normalizeLinkText(url).slice(added.length);
  state.push('link_close', 'a', -1);
  state.pos += scheme.length + address.length;
  return true;
}

const isFalseMailbox = (token?: Token): boolean =>
  token?.markup === 'linkify' && /^mailto:[^@]*@[^?]*\+/.test(String(token.attrGet('href')));

/** linkify is left with e-mail addresses, in whose domain it allows a `+`. Such a link is its start, a text and its end. */
function unlinkFalseMailboxes({ tokens }: StateCore): void {
  for (const block of tokens)
    block.children &&= block.children.filter(
      (token, at, all) => !isFalseMailbox(token) && !isFalseMailbox(all[at - 2]),
    );
}

/** Links addresses that start with a scheme or `www.`, but not every word with a dot in it. */
export function autolinks(markdown: MarkdownIt): void {
  const { inline, linkify } = markdown;
  inline.ruler.at('text', plainText);
  inline.ruler.at('linkify', bareAddress);

  for (const scheme of ['//', 'http:', 'https:', 'ftp:']) linkify.add(scheme, null);
  markdown.core.ruler.after('linkify', 'false_mailboxes', unlinkFalseMailboxes);

  const normalizeLink = markdown.normalizeLink.bind(markdown);
  markdown.normalizeLink = (target) => normalizeLink(withScheme(target));
}
