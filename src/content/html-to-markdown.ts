import Turndown from 'turndown';
import { escapeShortCodes } from './emoji.js';
import {
  BOLD,
  emphasised,
  ITALIC,
  STRUCK,
  withEmphasisMarks,
  withoutPlaceholders,
  type Emphasis,
} from './emphasis.js';

const turndown = new Turndown({
  headingStyle: 'atx',
  codeBlockStyle: 'fenced',
  bulletListMarker: '-',
  hr: '---',
});

// Markdown with HTML switched off would still read these as entities, links, tables or strikethrough.
const escapeMarkdown = turndown.escape.bind(turndown);
turndown.escape = (text) =>
  escapeShortCodes(escapeMarkdown(text))
    .replace(/[<|]|&(?=#?\w+;)|(?<!\\)~/g, '\\$&')
    .replace(/^(\d+)\)/, '$1\\)')
    // A backslash would break a bare address, which is linked before anything else is read.
    .replace(/\bhttps?:\/\/\S+/g, (address) => address.replace(/\\([_~&])/g, '$1'));

function marked(emphasis: Emphasis): Turndown.ReplacementFunction {
  return (content, node) => (node.closest('code') ? content : emphasised(content, emphasis));
}

turndown.addRule('emphasis', { filter: ['em', 'i'], replacement: marked(ITALIC) });
turndown.addRule('strong', { filter: ['strong', 'b'], replacement: marked(BOLD) });
turndown.addRule('strikethrough', {
  filter: (node) => ['DEL', 'S', 'STRIKE'].includes(node.nodeName),
  replacement: marked(STRUCK),
});
turndown.addRule('keys', { filter: 'kbd', replacement: marked(BOLD) });

// Turndown's own rule keeps an item's leading line breaks, after which its text reads as code.
turndown.addRule('item', {
  filter: 'li',
  replacement(content, node) {
    const list = node.parentElement;
    const number = (start: number) => start + Array.from(list?.children ?? []).indexOf(node);
    const marker =
      list?.nodeName === 'OL' ? `${number(Number(list.getAttribute('start') ?? 1))}. ` : '- ';
    const text = content.trim() + (content.endsWith('\n') ? '\n' : '');
    return `${marker}${text.replaceAll('\n', `\n${' '.repeat(marker.length)}`)}${node.nextSibling ? '\n' : ''}`;
  },
});

/** Without this, 10<sup>3</sup> would read as 103. */
function shifted(
  digits: string,
  fallback: (content: string) => string,
): Turndown.ReplacementFunction {
  return (content) =>
    /^\d+$/.test(content)
      ? content.replace(/\d/g, (digit) => digits.charAt(Number(digit)))
      : fallback(content);
}

turndown.addRule('subscript', {
  filter: 'sub',
  replacement: shifted('₀₁₂₃₄₅₆₇₈₉', (content) => content),
});
turndown.addRule('superscript', {
  filter: 'sup',
  replacement: shifted('⁰¹²³⁴⁵⁶⁷⁸⁹', (content) =>
    /^(?!st|nd|rd|th)[-+]?\w{1,3}$/.test(content) ? `^${content}` : content,
  ),
});

turndown.addRule('preformatted', {
  filter: 'pre',
  replacement(_content, node) {
    const code = node.textContent.replace(/\n$/, '');
    const fence = '`'.repeat(
      Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1,
    );
    const language = /\blang(?:uage)?-(\w+)/.exec(
      `${node.className} ${node.firstElementChild?.className ?? ''}`,
    );
    return `\n\n${fence}${language?.[1] ?? ''}\n${code}\n${fence}\n\n`;
  },
});

turndown.addRule('cell', {
  filter: ['th', 'td'],
  replacement: (content) =>
    ` ${content
      .trim()
      .replace(/\s*\n\s*/g, ' ')
      .replace(/(?<!\\)\|/g, '\\|')} |`,
});
turndown.addRule('row', { filter: 'tr', replacement: (content) => `\n|${content}\n` });
turndown.addRule('table', {
  filter: 'table',
  replacement(content) {
    const lines = content.split('\n').filter((line) => line.trim());
    const caption = lines.filter((line) => !line.startsWith('|'));
    const [head = '|', ...rows] = lines.filter((line) => line.startsWith('|'));
    const cells = (row: string) => row.split(/(?<!\\)\|/).length - 2;
    // Markdown drops the cells of a row that go past the heading's.
    const width = Math.max(cells(head), ...rows.map(cells));
    return [
      '',
      ...caption,
      '',
      head + ' |'.repeat(width - cells(head)),
      `|${' --- |'.repeat(width)}`,
      ...rows,
      '',
      '',
    ].join('\n');
  },
});

export function htmlToMarkdown(html: string): string {
  return withEmphasisMarks(turndown.turndown(withoutPlaceholders(html)));
}
