// Writes the parts of Markdown, for text that comes from elsewhere.

import { escapeShortCodes } from './emoji.js';

const MARKS = /[\\*_`[\]<|~]|&(?=#?\w+;)/g;
const BLOCK_MARKS = /^( ?)([->=]|\+(?= |$)|#(?=#{0,5}(?: |$)))/gm;

/** So that it reads as it did, and not as Markdown. */
export function escapeText(text: string): string {
  const escaped = text
    .replace(MARKS, '\\$&')
    .replace(BLOCK_MARKS, '$1\\$2')
    .replace(/^( ?\d+)(\)|\.(?= |$))/gm, '$1\\$2');
  if (!escaped.includes(':')) return escaped;
  // A backslash would break a bare address, which is linked before anything else is read.
  return escapeShortCodes(escaped).replace(/\bhttps?:\/\/\S+/g, (address) =>
    address.replace(/\\([_~&])/g, '$1'),
  );
}

const backticksAround = (code: string, fewest: number): string =>
  '`'.repeat(
    (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), fewest),
  );

export function codeBlock(code: string, language = ''): string {
  const fence = backticksAround(code, 3);
  return `${fence}${/^\w*/.exec(language)?.[0] ?? ''}\n${code.replace(/\n$/, '')}\n${fence}`;
}

export function codeSpan(code: string): string {
  const [marks, space] = [backticksAround(code, 1), code.includes('`') ? ' ' : ''];
  return marks + space + code + space + marks;
}

/** `label` is Markdown. */
export function link(label: string, address: string): string {
  const target = address.replace(/[\s<>\\`|]/g, encodeURIComponent).replace(/[()]/g, '\\$&');
  return `[${label}](${target})`;
}

/** A picture in place, or a link to any other file. */
export function fileLink(name: string, address: string): string {
  const isPicture = /\.(png|jpe?g|gif|webp|avif|bmp|heic)$/i.test(name);
  return (isPicture ? '!' : '') + link(escapeText(name), address);
}

export function prefixLines(text: string, mark: string): string {
  return text
    .split('\n')
    .map((line) => (line ? `${mark} ${line}` : mark))
    .join('\n');
}

export function listItem(marker: string, text: string): string {
  return marker + text.replaceAll('\n', `\n${' '.repeat(marker.length)}`);
}

export function tableCell(text: string): string {
  const line = text.trim().replace(/\s*\n\s*/g, ' ');
  return ` ${line.replace(/(?<!\\)\|/g, '\\|')} |`;
}

/** Of rows that start with `|`. Any other line goes before them. */
export function table(content: string): string {
  const lines = content.split('\n').filter((line) => line.trim());
  const caption = lines.filter((line) => !line.startsWith('|'));
  const [head = '|', ...rows] = lines.filter((line) => line.startsWith('|'));
  const cells = (row: string) => row.split(/(?<!\\)\|/).length - 2;
  // Markdown drops the cells of a row that go past the heading's.
  const width = Math.max(cells(head), ...rows.map(cells));
  const heading = head + ' |'.repeat(width - cells(head));
  return [...caption, ...(width ? ['', heading, `|${' --- |'.repeat(width)}`, ...rows] : [])]
    .join('\n')
    .trim();
}

const inDigits = (digits: string, text: string): string | undefined =>
  /^\d+$/.test(text) ? text.replace(/\d/g, (digit) => digits.charAt(Number(digit))) : undefined;

export const subscript = (text: string): string => inDigits('₀₁₂₃₄₅₆₇₈₉', text) ?? text;

/** Without this, 10<sup>3</sup> would read as 103. */
export const superscript = (text: string): string =>
  inDigits('⁰¹²³⁴⁵⁶⁷⁸⁹', text) ?? (/^(?!st|nd|rd|th)[-+]?\w{1,3}$/.test(text) ? `^${text}` : text);

const FENCED = String.raw`^(?:[ >]|[-+*] |\d+\. ){0,60}(\x60{3,}(?![^\n]*\x60)|~{3,})[^]*?(?:^[ >]*\1[\x60~]*[ \t]*$|$(?!\n))`;
const SPAN = String.raw`(?<![\\\x60])(\x60+)(?!\x60)(?:(?!\n\n)[^]){1,2000}?(?<!\x60)\2(?!\x60)`;
const CODE = new RegExp(`${FENCED}|${SPAN}`, 'gm');
/** Noncharacters, beyond those that stand for emphasis. */
const SET_ASIDE = /\uFDE0(\d+)\uFDE1/g;

/** Changes Markdown, but for its code. A block that ends up in a quotation or a list is in it with every line. */
export function outsideCode(markdown: string, change: (text: string) => string): string {
  if (!/`|~~~/.test(markdown)) return change(markdown);
  const lines: string[] = [];
  const text = markdown
    .replace(/[\uFDE0\uFDE1]/g, '')
    .replace(CODE, (code) => code.replace(/.+/g, (line) => `\uFDE0${lines.push(line) - 1}\uFDE1`));
  return change(text).replace(SET_ASIDE, (_, at: string) => lines[Number(at)] ?? '');
}
