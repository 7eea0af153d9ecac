// Discourse allows HTML in Markdown, and Stoa would show it as text.

import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { link } from '../../content/markdown-writing.js';
import { unescaped } from '../entities.js';

const BLOCK = /^ {0,3}<(?:table|[ou]l|dl|pre|blockquote|h[1-6])\b[^]*?(?=\n\n|$(?!\n))/gim;
const TAG = /<(\/?)([a-z][a-z\d]*)(\s[^<>]{0,2000})?>/gi;
const AS_BBCODE = new Map(
  Object.entries({
    b: 'b',
    strong: 'b',
    kbd: 'b',
    i: 'i',
    em: 'i',
    s: 's',
    del: 's',
    strike: 's',
    code: 'tt',
    sub: 'sub',
    sup: 'sup',
  }),
);
const MEANS_NOTHING =
  /^(div|p|span|small|big|ins|u|mark|center|font|abbr|iframe|aside|ruby|r[bpt]|table|t[rdh]|t(head|body)|[ou]l|li)$/;

const attribute = (attributes: string, name: string): string =>
  unescaped(
    new RegExp(String.raw`\b${name}=(?:"([^"]*)"|'([^']*)'|(\S+))`, 'i')
      .exec(attributes)
      ?.slice(1)
      .join('') ?? '',
  );

function replaceTag(whole: string, slash: string, given: string, attributes = ''): string {
  const name = given.toLowerCase();
  const source = attribute(attributes, 'src');
  if (name === 'img') return `!${link(attribute(attributes, 'alt').replace(/[[\]]/g, ''), source)}`;
  if (name === 'a') return slash ? '[/url]' : `[url="${attribute(attributes, 'href') || '#'}"]`;
  if (name === 'details') return `[${slash}details]`;
  if (name === 'br') return '\n';
  if (name === 'hr') return '\n\n---\n\n';
  if (AS_BBCODE.has(name)) return `[${slash}${AS_BBCODE.get(name) ?? ''}]`;
  return MEANS_NOTHING.test(name) ? source : whole;
}

/** Leaves Markdown and BBCode. What a comment hid stays hidden. */
export function withoutHtml(text: string): string {
  if (!text.includes('<')) return text;
  return text
    .replace(/<!--[^]{0,32000}?-->/g, '')
    .replace(BLOCK, (html) => `\n${htmlToMarkdown(html)}\n`)
    .replace(
      /<details[^<>]*>\s*<summary>([^\n]{0,200}?)<\/summary>/gi,
      (_, summary: string) => `[details="${summary.replace(TAG, '').replaceAll('"', '”')}"]`,
    )
    .replace(/(?<!\\)<br ?\/?>(?=\n)/gi, '')
    .replace(new RegExp(String.raw`(?<!\\)${TAG.source}`, 'gi'), replaceTag);
}
