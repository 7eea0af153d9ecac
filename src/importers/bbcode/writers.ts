// What each tag becomes in Markdown. A block has a blank line on both sides.

import { BOLD, emphasised, ITALIC, STRUCK } from '../../content/emphasis.js';
import { folded } from '../../content/folds.js';
import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import * as write from '../../content/markdown-writing.js';
import { cleanLine } from '../../content/text.js';
import { typedText, type Markup, type Tag } from './tree.js';

/** What a board does in its own way. */
export interface Dialect {
  /** Applied to text outside code, before it is escaped. */
  smilies?: (text: string) => string;
  /** The text between the tags is Markdown already. */
  isMarkdown?: boolean;
  /** The old address of the post that a quotation came from. */
  quoted?: (tag: Tag) => string | undefined;
  writers?: Record<string, Writer>;
}

export type Writer = (tag: Tag, convert: (nodes: Markup[]) => string, dialect: Dialect) => string;

export const block = (text: string): string => (text.trim() ? `\n\n${text.trim()}\n\n` : '\n\n');

const around =
  (change: (inner: string) => string): Writer =>
  ({ children }, convert) =>
    change(convert(children));
const targetOf = ({ argument, children }: Tag): string => (argument ?? typedText(children)).trim();
const isTag = (node: Markup, name: string): node is Tag =>
  typeof node !== 'string' && node.name === name;

export function linkAround(inner: string, address: string, tag: Tag): string {
  const label = inner.trim();
  // Markdown's links hold no paragraphs or other links.
  if (/\n\n/.test(inner) || /(?<!\\)\]\(/.test(label.replace(/^!\[.*?\]\([^\s[]*\)$/, '')))
    return tag.argument ? `${inner} (${write.escapeText(cleanLine(address))})` : inner;
  if (address === typedText(tag.children).trim() && /^https?:\/\/[\w./%=?-]+[\w/]$/.test(address))
    return inner;
  const text = label.replaceAll('\n', '  \n') || write.escapeText(address);
  return inner.replace(label, () => write.link(text, address));
}

const url: Writer = (tag, convert) =>
  targetOf(tag).startsWith('#')
    ? convert(tag.children)
    : linkAround(convert(tag.children), targetOf(tag).replace(/^www\./, 'http://www.'), tag);

const code: Writer = ({ name, argument, children }) => {
  const text = typedText(children, true).replace(/^\n/, '');
  return block(write.codeBlock(text, name === 'php' ? name : argument));
};

const list: Writer = ({ argument, attributes, children }, convert) => {
  const isNumbered = !/^(disc|circle|square|none|)$/.test(argument ?? attributes.type ?? '');
  const lead: Markup[] = [];
  const items: Markup[][] = [];
  for (const node of children)
    if (isTag(node, 'li')) items.push([...node.children]);
    else (items.at(-1) ?? lead).push(node);
  const lines = items.map((nodes, at) => {
    const text = convert(nodes).trim();
    // A list right under an item's one line of text keeps the outer list tight.
    const tight = text.replace(/^(.+)\n\n(?=- |1\. )/, '$1\n');
    return write.listItem(isNumbered ? `${at + 1}. ` : '- ', tight);
  });
  return block(`${convert(lead).trim()}\n\n${lines.join('\n')}`);
};

/** It opens as the forum's own quotations do, so that a deleted member's name can be found in it. */
export function quotation(inner: string, author = '', address?: string): string {
  const label = cleanLine(author) && `${write.escapeText(cleanLine(author))} wrote:`;
  const opening = label && address ? write.link(label, address) : label;
  return block(write.prefixLines(`${opening}\n\n${inner.trim()}`.trim(), '>'));
}

const spoiler: Writer = ({ argument = '', children }, convert) => {
  const text = convert(children).trim();
  if (argument) return block(folded(write.escapeText(argument), text));
  return /\n|\|\||^$/.test(text) ? block(write.prefixLines(text, '>!')) : `||${text}||`;
};

const abbreviation: Writer = ({ argument, children }, convert) =>
  convert(argument ? [...children, ` (${argument})`] : children);

const cell: Writer = around(write.tableCell);
const row: Writer = ({ children }, convert) => {
  const cells = children.map((node) =>
    isTag(node, 'td') || isTag(node, 'th')
      ? cell(node, convert, {})
      : convert([node]).trim() && write.tableCell(convert([node])),
  );
  return `\n|${cells.join('')}\n`;
};

/** Markdown has no colours, sizes or fonts. */
export const JUST_TEXT = new Set(
  'u color size font anchor bdo ltr rtl glow shadow move flash nobbc red green blue black white censor emoji link_text'.split(
    ' ',
  ),
);

export const WRITERS: Record<string, Writer> = {
  b: around((inner) => emphasised(inner, BOLD)),
  i: around((inner) => emphasised(inner, ITALIC)),
  s: around((inner) => emphasised(inner, STRUCK)),
  sub: around(write.subscript),
  sup: around(write.superscript),
  hr: () => block('---'),
  br: () => '\n',
  bullet: () => '- ',
  abbr: abbreviation,
  acronym: abbreviation,
  ...Object.fromEntries(
    'align center left right justify float li td th tr'
      .split(' ')
      .map((name) => [name, around(block)]),
  ),
  url,
  iurl: url,
  ftp: url,
  video: (tag, convert, dialect) => url({ ...tag, argument: undefined }, convert, dialect),
  email: (tag, convert) => linkAround(convert(tag.children), `mailto:${targetOf(tag)}`, tag),
  img({ children, attributes: { alt = '', src } }) {
    const address = src ?? typedText(children).trim();
    return `!${write.link(write.escapeText(cleanLine(alt)), address)}`;
  },
  code,
  php: code,
  pre: code,
  tt: ({ children }) => write.codeSpan(cleanLine(typedText(children, true)) || ' '),
  html: ({ children }) => htmlToMarkdown(typedText(children)),
  list,
  spoiler,
  quote: (tag, convert, { quoted }) =>
    quotation(convert(tag.children), tag.argument ?? tag.attributes.author, quoted?.(tag)),
  table: ({ children }, convert) => {
    const rows = children.map((node) =>
      isTag(node, 'tr') ? row(node, convert, {}) : `\n${convert([node])}\n`,
    );
    return block(write.table(rows.join('')));
  },
};
