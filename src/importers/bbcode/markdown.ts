import { withEmphasisMarks, withoutPlaceholders } from '../../content/emphasis.js';
import { escapeText } from '../../content/markdown-writing.js';
import type { Markup } from './tree.js';
import { JUST_TEXT, WRITERS, type Dialect, type Writer } from './writers.js';

function writerOf(name: string, { writers = {} }: Dialect): Writer | undefined {
  return Object.hasOwn(writers, name)
    ? writers[name]
    : Object.hasOwn(WRITERS, name)
      ? WRITERS[name]
      : undefined;
}

/** Joins the text around tags that mean nothing here, so that it is escaped as the one line that it becomes. */
function flatten(nodes: Markup[], dialect: Dialect, into: Markup[] = []): Markup[] {
  for (const node of nodes) {
    const last = into.at(-1);
    if (typeof node === 'string')
      into.push(typeof last === 'string' && into.pop() !== undefined ? last + node : node);
    else if (writerOf(node.name, dialect)) into.push(node);
    else if (JUST_TEXT.has(node.name)) flatten(node.children, dialect, into);
    // A board's own tags may hold words.
    else flatten([node.opening, ...node.children, node.closing], dialect, into);
  }
  return into;
}

function textOf(typed: string, { smilies, isMarkdown }: Dialect): string {
  const text = withoutPlaceholders(typed);
  if (isMarkdown) return text;
  const tidy = text.replace(/[ \t\n]{2,}|\t/g, (space) =>
    /\n.*\n/.test(space) ? '\n\n' : space.includes('\n') ? '\n' : ' ',
  );
  return escapeText(smilies ? smilies(tidy) : tidy);
}

function joined(pieces: string[]): string {
  const parts: string[] = [];
  for (const piece of pieces) {
    if (!piece) continue;
    const last = parts.pop() ?? '';
    const [before, after] = [last.trimEnd(), piece.trimStart()];
    const gap = last.slice(before.length) + piece.slice(0, piece.length - after.length);
    const space = /\n[^\n]*\n/.test(gap) ? '\n\n' : gap.includes('\n') ? '\n' : gap.slice(0, 1);
    // Or the link after an exclamation mark would be an image.
    if (!gap && after.startsWith('[') && /(?<!\\)!$/.test(before.slice(-2)))
      parts.push(before.slice(0, -1), `\\!${after}`);
    else parts.push(before, space + after);
  }
  return parts.join('');
}

export function bbcodeToMarkdown(nodes: Markup[], dialect: Dialect = {}): string {
  const convert = (some: Markup[]): string =>
    joined(
      flatten(some, dialect).map((node) =>
        typeof node === 'string'
          ? textOf(node, dialect)
          : (writerOf(node.name, dialect)?.(node, convert, dialect) ?? ''),
      ),
    );
  return withEmphasisMarks(convert(nodes).trim());
}
