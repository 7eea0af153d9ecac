// Markdown's emphasis holds no blocks, and its marks work only beside certain characters. So HTML's
// is first written with placeholders, which become marks once their neighbours are known.

/** Noncharacters, which Unicode keeps for a program's own use. */
const PLACEHOLDERS = /[\uFDD0-\uFDD7]/g;

export interface Emphasis {
  mark: string;
  open: string;
  close: string;
}

export const BOLD: Emphasis = { mark: '**', open: '\uFDD0', close: '\uFDD1' };
export const ITALIC: Emphasis = { mark: '*', open: '\uFDD2', close: '\uFDD3' };
export const STRUCK: Emphasis = { mark: '~~', open: '\uFDD4', close: '\uFDD5' };
/** For italics in or around bold, where a reader of Markdown could pair stars wrongly. */
const NESTED_ITALIC: Emphasis = { mark: '_', open: '\uFDD6', close: '\uFDD7' };
const KINDS = [BOLD, ITALIC, STRUCK, NESTED_ITALIC];

/** Turndown escapes these marks in text, so at the start of a line they are those of a block. */
const BLOCK_MARKS = /^(?:[ >]|[-+*] |\d+\. |#+ )*/;

function around(text: string, { open, close }: Emphasis): string {
  const words = text.trim();
  return words ? text.replace(words, () => open + words + close) : text;
}

/** Emphasises the text of each paragraph, item and cell, and leaves code blocks alone. */
function acrossBlocks(markdown: string, emphasis: Emphasis): string {
  const parts: { prefix: string; text: string; isText: boolean }[] = [];
  let fence: string | undefined;
  for (const line of markdown.split('\n')) {
    const prefix = BLOCK_MARKS.exec(line)?.[0] ?? '';
    const text = line.slice(prefix.length);
    const isCode = fence !== undefined;
    if (isCode) fence = text === fence ? undefined : fence;
    else fence = /^(`{3,})\w*$/.exec(text)?.[1];
    const isText = !isCode && !fence && !/^(\s*|---|\|( --- \|)+)$/.test(text);
    const last = parts.at(-1);
    // A link can go on over a line break.
    if (isText && last?.isText && last.text.endsWith('  ') && /^[ >]*$/.test(prefix))
      last.text += `\n${line}`;
    else parts.push({ prefix, text, isText });
  }
  const lines = parts.map(({ prefix, text, isText }) => {
    if (!isText) return prefix + text;
    const cells = text.startsWith('|') ? text.split(/(?<!\\)\|/) : [text];
    return prefix + cells.map((cell) => around(cell, emphasis)).join('|');
  });
  return lines.join('\n');
}

function replaced(text: string, old: Emphasis, { open = '', close = '' } = {}): string {
  return text.replaceAll(old.open, open).replaceAll(old.close, close);
}

export function emphasised(markdown: string, emphasis: Emphasis): string {
  let inner = replaced(markdown, emphasis);
  if (emphasis === BOLD) inner = replaced(inner, ITALIC, NESTED_ITALIC);
  if (emphasis === ITALIC) inner = replaced(inner, NESTED_ITALIC);
  const outer = emphasis === ITALIC && inner.includes(BOLD.open) ? NESTED_ITALIC : emphasis;
  return inner.includes('\n') ? acrossBlocks(inner, outer) : around(inner, outer);
}

export function withoutPlaceholders(text: string): string {
  return text.replace(PLACEHOLDERS, '');
}

const isPunctuation = (character: string) => /[\p{P}\p{S}]/u.test(character);
const isLetter = (character: string) => /[^\s\p{P}\p{S}]/u.test(character);
/** The renderer takes marks beside these, whatever is on their other side. */
const CJK = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const ADDRESS = /:\/\/|www\.|@/;
/** Parts a mark from an address, which would not be linked with an entity in it. */
const WORD_JOINER = '&#8288;';

const firstOf = (text: string): string => /^./su.exec(text)?.[0] ?? ' ';
const lastOf = (text: string): string => /.$/su.exec(text.slice(-2))?.[0] ?? ' ';
const entity = (character: string) => `&#${String(character.codePointAt(0))};`;
const isStuck = (marks: string, inside: string, outside: string) =>
  isLetter(outside) && (marks.includes('_') || (isPunctuation(inside) && !CJK.test(outside)));

interface Piece {
  text: string;
  opens?: boolean;
  closes?: boolean;
}

function marksOf(placeholders: string): Piece {
  const kindOf = (each: string) => KINDS.find(({ open, close }) => each === open || each === close);
  return {
    text: placeholders.replace(PLACEHOLDERS, (each) => kindOf(each)?.mark ?? ''),
    opens: KINDS.some(({ open }) => placeholders.includes(open)),
    closes: KINDS.some(({ close }) => placeholders.includes(close)),
  };
}

/** Emphasis that ends and starts again at once simply goes on. */
function joinedUp(run: string): string {
  const shorter = KINDS.reduce((rest, { open, close }) => rest.replace(close + open, ''), run);
  return shorter === run ? run : joinedUp(shorter);
}

/** Text, and the runs of one kind of character that the marks in it make. */
function piecesOf(markdown: string): Piece[] {
  return markdown
    .replace(/[\uFDD0-\uFDD7]{2,12}/g, joinedUp)
    .split(/([\uFDD0-\uFDD3]+|[\uFDD4\uFDD5]+|[\uFDD6\uFDD7]+)/)
    .map((text, at) => (at % 2 ? marksOf(text) : { text }))
    .filter(({ text }) => text);
}

/**
 * `**Note:**text` is not bold, because a mark cannot have punctuation inside it and a letter
 * outside. With that letter written as an entity, which starts and ends in punctuation, it is.
 */
export function withEmphasisMarks(markdown: string): string {
  const pieces = piecesOf(markdown);
  const neighbours = (at: number) =>
    [pieces[at - 1] ?? { text: '' }, pieces[at + 1] ?? { text: '' }] as const;
  for (const [at, { text, closes }] of pieces.entries()) {
    if (!closes) continue;
    const [before, after] = neighbours(at);
    const letter = firstOf(after.text);
    if (!isStuck(text, lastOf(before.text), letter)) continue;
    after.text = ADDRESS.test(after.text.split(/\s/, 1).join())
      ? WORD_JOINER + after.text
      : entity(letter) + after.text.slice(letter.length);
  }
  for (const [at, { text, opens }] of [...pieces.entries()].reverse()) {
    if (!opens) continue;
    const [before, after] = neighbours(at);
    const letter = lastOf(before.text);
    if (!isStuck(text, firstOf(after.text), letter)) continue;
    before.text = ADDRESS.test(before.text.split(/\s/).at(-1) ?? '')
      ? before.text + WORD_JOINER
      : before.text.slice(0, -letter.length) + entity(letter);
  }
  return pieces.map(({ text }) => text).join('');
}
