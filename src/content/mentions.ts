import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { fold } from './text.js';
import { UNSPACED } from './words.js';

/** Pairs of a handle and its member's id. */
export type Handles = [handle: string, id: number][];

const WORD = String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N}_\p{Join_Control}]{0,59}`;
/** What may stand between the words of a name: a dash, or a mark that Unicode allows inside a word. */
const JOINER = String.raw`[\p{Pd}.・[[\p{P}&&\p{Case_Ignorable}]--\p{Terminal_Punctuation}]]`;

const NAME = String.raw`${WORD}(?:${JOINER}${WORD}){0,5}`;
/** Hebrew and Arabic join "and" to the next word. */
const LETTER = String.raw`[[\p{L}\p{N}_]--${UNSPACED}--[\p{Script=Hebrew}\p{Script=Arabic}]]`;
/** In a mail address or a path. A full stop can also end a sentence, and a slash part two mentions. */
const IN_ADDRESS = String.raw`(?<=(?:${LETTER}|@|(?<![@＠][^\s\/]{1,60})\/).)|(?<=${LETTER}\..)[\w\-]{1,63}\.[a-z]{2}`;

/** An `@`, then what may be a name. */
export const MENTION = new RegExp(String.raw`[@＠](?!${IN_ADDRESS})(${NAME})`, 'gv');
const MAY_END = new RegExp(`${UNSPACED}|${JOINER}|_+$`, 'gv');
const JOINERS = new RegExp(JOINER, 'gv');
const HAS_UNSPACED = new RegExp(UNSPACED, 'v');
/** As in `@bob@mastodon.social`, `@bob:matrix.org` and the package `@bob/tools`. */
const ELSEWHERE = /^[@:][\p{L}\p{N}-]{1,63}\.[a-z\d-]{2}|^\/[a-z\d]/iu;
const POSSESSIVE = /['’]s$/;
const LONGEST_NAME = 60;
const MOST_CANDIDATES = 500;

/** How much of a match may be the name, the likeliest first: the sentence can run on from it. */
function readings({ 0: whole, 1: words = '', index, input }: RegExpExecArray): string[] {
  const after = input.slice(index + whole.length, index + whole.length + 70);
  if (ELSEWHERE.test(after) && !HAS_UNSPACED.test(words)) return [];
  const name = words.slice(0, LONGEST_NAME);
  const ends = [...name.matchAll(MAY_END)].map((end) => end.index).reverse();
  return [name, ...ends.map((end) => name.slice(0, end))]
    .filter((reading) => /[\p{L}\p{M}\p{N}_]$/u.test(reading))
    .sort((a, b) => Number(POSSESSIVE.test(a)) - Number(POSSESSIVE.test(b)));
}

/** The handle that a member of this name was given. */
function handleOf(reading: string): string {
  return fold(reading.replace(/['’\p{Join_Control}]/gu, '').replace(JOINERS, '_'));
}

/** The readings of each mention. */
function mentionsIn(text: string): string[][] {
  const distinct = new Map<string, string[]>();
  // An underscore before the `@` may turn out to open emphasis.
  for (const match of text.replace(/(?<!\w)_+(?=[@＠])/g, ' ').matchAll(MENTION)) {
    if (distinct.size === MOST_CANDIDATES) break;
    const names = distinct.has(match[0]) ? [] : readings(match);
    if (names.length > 0) distinct.set(match[0], names);
  }
  return [...distinct.values()];
}

function handlesOf(names: string[]): string[] {
  return [...new Set([...new Set(names)].slice(0, MOST_CANDIDATES).map(handleOf))];
}

export function possibleHandles(text: string): string[] {
  return handlesOf(mentionsIn(text).flat());
}

/** The possible handles that are typed as a name is, such as `@Anne-Marie` for `anne_marie`. */
export function joinedHandles(text: string): string[] {
  return handlesOf(
    mentionsIn(text)
      .flat()
      .filter((name) => handleOf(name) !== fold(name)),
  );
}

/** Those of the members whom the text means: of Anne and Anne-Marie, `@Anne-Marie` means one. */
export function meantIn(text: string, members: Handles): Handles {
  if (members.length === 0) return [];
  const known = new Map(members);
  const meant = new Set(
    mentionsIn(text).map((names) => names.map(handleOf).find((each) => known.has(each))),
  );
  return [...known].filter(([handle]) => meant.has(handle));
}

export function mentionedBy(token: Token): number[] {
  return token.markup === '@' ? [Number(token.info)] : [];
}

function linked({ content }: Token, members: Map<string, number>, state: StateCore): Token[] {
  const text = (content: string) => Object.assign(new state.Token('text', '', 0), { content });
  const tokens: Token[] = [];
  let at = 0;
  for (const match of content.matchAll(MENTION)) {
    const { index } = match;
    const reading = readings(match).find((each) => members.has(handleOf(each)));
    if (!reading) continue;
    const id = String(members.get(handleOf(reading)));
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
