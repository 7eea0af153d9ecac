// A post's rendered HTML as a mail program needs it. Images stay links, so opening a mail fetches nothing.

import { decodeHTMLStrict } from 'entities/decode';
import { plainText } from '../../content/html-to-text.js';
import { listItem, prefixLines } from '../../content/markdown-writing.js';
import { withoutSpoilers } from '../../content/spoilers.js';

const LINE = '1px solid #d5d8d8';

/** Mail programs drop style sheets. */
const STYLES: Record<string, string> = {
  blockquote: 'margin: 1em 0; padding: 0 1em; border-left: 3px solid #d5d8d8; color: #555',
  pre: 'padding: 0.75em; background: #f2f0ea; color: #222; white-space: pre-wrap; overflow-wrap: anywhere',
  table: 'border-collapse: collapse',
  th: `padding: 0.3em 0.6em; border: ${LINE}`,
  td: `padding: 0.3em 0.6em; border: ${LINE}`,
};

/** `page` is where the post stands, and `imageLabel` words an image's description. */
export function forMail(
  html: string,
  page: string,
  imageLabel: (description: string) => string,
): string {
  return withoutSpoilers(html)
    .replace(/(?<= data-image(?:="[^"]*")?>)[^<]*/g, imageLabel)
    .replace(/<input\b[^>]*>/g, (box) => (/\bchecked\b/.test(box) ? '☑' : '☐'))
    .replace(/<[a-z][^>]*>/g, (tag) =>
      tag
        .replace(/ (class|tabindex|rel|data-\w+)(="[^"]*")?(?=(?:[^"]*"[^"]*")*[^"]*$)/g, '')
        .replace(
          /(?<= href=")(?![a-z][a-z\d+.-]*:)[^"]*/i,
          (path) => URL.parse(path, page)?.href ?? page,
        ),
    );
}

export function withInlineStyles(html: string, accent: string): string {
  return html.replace(/<(a|blockquote|pre|table|th|td)(?=[ >])/g, (start, name: string) => {
    return `${start} style="${STYLES[name] ?? `color: ${accent}`}"`;
  });
}

interface Element {
  name: string;
  tag: string;
  text: string;
  items: number;
}

const block = (text: string): string => `\n\n${text.trim()}\n\n`;
const tidy = (text: string): string => text.replace(/\n{3,}/g, '\n\n').trim();

/** Stands for a space that trimming must leave. */
const KEPT_SPACE = '\uFDD0';

function textOf({ name, tag, text }: Element, parent: Element): string {
  const attribute = (wanted: string) =>
    plainText(new RegExp(` ${wanted}="([^"]*)`).exec(tag)?.[1] ?? '');
  switch (name) {
    case 'a': {
      const address = attribute('href');
      const isShown =
        address.replace(/\/$/, '').endsWith(text.replace(/\/$/, '')) || text.startsWith('@');
      return isShown ? text : `${text} <${address}>`;
    }
    case 's':
    case 'del':
      return `~${text}~`;
    case 'blockquote':
      return block(prefixLines(tidy(text), '>'));
    case 'pre':
      return block(text.trimEnd().replace(/^/gm, KEPT_SPACE.repeat(4)));
    case 'li': {
      const start = Number(/ start="(\d+)/.exec(parent.tag)?.[1] ?? 1);
      const marker = parent.name === 'ol' ? `${start + parent.items++}. ` : '- ';
      return `${listItem(marker, text.trim().replace(/\n{2,}/g, '\n'))}\n`;
    }
    case 'th':
    case 'td':
      return parent.items++ ? ` | ${text}` : text;
    case 'tr':
      return `${text}\n`;
    default:
      return /^(p|div|h\d|ul|ol|table|details|summary)$/.test(name) ? block(text) : text;
  }
}

/** The same as plain text, with its paragraphs, lists and quotations, and where its links lead. */
export function asMailText(html: string): string {
  const root = { name: '', tag: '', text: '', items: 0 };
  const open: Element[] = [];
  for (const [token, slash, name] of html.matchAll(/<(\/?)(\w+)[^>]*>|[^<]+/g)) {
    const element = open.at(-1) ?? root;
    const isCode = open.some((each) => each.name === 'pre');
    if (!name) element.text += decodeHTMLStrict(isCode ? token : token.replace(/^\n|\n$/g, ''));
    else if (name === 'br' || name === 'hr') element.text += name === 'br' ? '\n' : block('* * *');
    else if (!slash) open.push({ name, tag: token, text: '', items: 0 });
    else if (open.pop()) {
      const parent = open.at(-1) ?? root;
      parent.text += textOf(element, parent);
    }
  }
  return tidy(root.text).replaceAll(KEPT_SPACE, ' ');
}
