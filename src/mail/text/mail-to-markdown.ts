// Plain text as mail programs write it: wrapped by hand, quoted with `>`, and laid out with spaces.

import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { plainText } from '../../content/html-to-text.js';
import { codeBlock, escapeText, prefixLines } from '../../content/markdown-writing.js';
import { UNSPACED } from '../../content/words.js';

const DEEPEST = 10;
const QUOTED = /^ ?> ?/;
/** Python's, unless the mail has shallower quotations too. */
const PROMPT = '>>> ';
const STARTS_ITEM = /^\s*([-*+•]|\d+[.)]|\[\d+\]|[\w-]+:)\s/;
const ENDS_UNSPACED = new RegExp(`${UNSPACED}$`, 'v');
const PATCH = /^(diff -|Index: |--- .*\n\+\+\+ |@@ -\d)/m;

/** Whether its spaces matter. The indented lines of a wrapped item do not. */
function isLaidOut(lines: string[]): boolean {
  if (lines.some((line) => line.startsWith(PROMPT))) return true;
  const indented = lines.filter((line) => /^( {2}|\t)|\S {3,}\S/.test(line));
  return indented.length > 1 && !lines.some((line) => /^\s*([-*•]|\d+[.)])\s+\p{L}/u.test(line));
}

/** A line that nearly fills the usual width was broken by the program, and would break twice on a phone. */
export function unwrapped(lines: string[]): string {
  const pieces = lines.map((line, at) => {
    const next = lines[at + 1] ?? '';
    const isFull =
      line.length <= 80 && line.length + (/\S*/.exec(next.trim())?.[0].length ?? 0) >= 68;
    const gap =
      !isFull || line.length < 50 || STARTS_ITEM.test(next)
        ? '\n'
        : ENDS_UNSPACED.test(line)
          ? ''
          : ' ';
    return line.trim() + gap;
  });
  return pieces
    .join('')
    .trim()
    .replace(/[ \t]+/g, ' ');
}

function ownText(text: string): string {
  const patch = PATCH.exec(text)?.index ?? text.length;
  const paragraphs = text
    .slice(0, patch)
    .split(/\n(?:[ \t]*\n)+/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => paragraph.replace(/^\n+/, '').trimEnd().split('\n'))
    .map((lines) =>
      isLaidOut(lines) ? codeBlock(lines.join('\n')) : escapeText(unwrapped(lines)),
    );
  return [
    ...paragraphs,
    ...(patch < text.length ? [codeBlock(text.slice(patch).trimEnd(), 'diff')] : []),
  ].join('\n\n');
}

export function textToMarkdown(text: string, depth = 0): string {
  const runs: { isQuoted: boolean; lines: string[] }[] = [];
  const hasQuotations = depth < DEEPEST && (depth > 0 || /^ ?>(?!>> )/m.test(text));
  // A mail program that wraps a quoted line again can leave its last words without the mark.
  const mended = text.replace(/^(>.{60,})\n(\p{Ll}.{0,25})(?=\n>)/gmu, '$1 $2');
  for (const line of mended.split('\n')) {
    const isQuoted = hasQuotations && QUOTED.test(line);
    if (runs.at(-1)?.isQuoted !== isQuoted) runs.push({ isQuoted, lines: [] });
    runs.at(-1)?.lines.push(isQuoted ? line.replace(QUOTED, '') : line);
  }
  return runs
    .flatMap(({ isQuoted, lines }) => {
      const markdown = isQuoted
        ? textToMarkdown(lines.join('\n'), depth + 1)
        : ownText(lines.join('\n'));
      return markdown ? [isQuoted ? prefixLines(markdown, '>') : markdown] : [];
    })
    .join('\n\n');
}

/** `addressOf` says where a picture that came with the mail now is. */
export function mailHtmlToMarkdown(
  html: string,
  addressOf: (contentId: string) => string | undefined,
): string {
  const hasHeadings = /<th\b/i.test(html);
  const tidy = html
    .replace(/<head\b(?:(?!<head\b)[^])*?<\/head>|<wbr ?\/?>/gi, '')
    .replace(/<img\b[^<>]*\bsrc=["']?data:[^<>]*>/gi, '')
    .replace(/(?<=\bsrc=["']?)cid:([^"'\s>]+)/gi, (source, id: string) => addressOf(id) ?? source)
    // A table with no headings is only layout.
    .replace(/<(\/?)(table|tbody|tr|td)\b/gi, (tag, slash: string) =>
      hasHeadings ? tag : `<${slash}div`,
    );
  try {
    return htmlToMarkdown(tidy).replace(/(?<! ) +$/gm, '');
  } catch {
    // Nested too deeply for the converter.
    return textToMarkdown(plainText(tidy));
  }
}
