import Turndown from 'turndown';

const turndown = new Turndown({
  headingStyle: 'atx',
  codeBlockStyle: 'fenced',
  bulletListMarker: '-',
  hr: '---',
});

// Markdown with HTML switched off would still read these as entities, links, tables or strikethrough.
const escapeMarkdown = turndown.escape.bind(turndown);
turndown.escape = (text) =>
  escapeMarkdown(text)
    .replace(/[<|]|&(?=#?\w+;)|(?<!\\)~/g, '\\$&')
    .replace(/^(\d+)\)/, '$1\\)')
    // A backslash would break a bare address, which is linked before anything else is read.
    .replace(/\bhttps?:\/\/\S+/g, (address) => address.replace(/\\([_~&])/g, '$1'));

const WORD = /[\p{L}\p{N}]/u;

/** Markdown cannot emphasise everything that HTML can. The words matter more than the marks. */
function marked(mark: string): Turndown.ReplacementFunction {
  return (content, node) => {
    const text = node.textContent;
    const before = /^\s/.test(text) ? '' : (node.previousSibling?.textContent?.at(-1) ?? '');
    const after = /\s$/.test(text) ? '' : (node.nextSibling?.textContent?.at(0) ?? '');
    const isStuck =
      (WORD.test(before) && !WORD.test(content.at(0) ?? '')) ||
      (WORD.test(after) && !WORD.test(content.at(-1) ?? ''));
    return isStuck || !content.trim() || /^\s|\s$|\n\s*\n/.test(content)
      ? content
      : mark + content + mark;
  };
}

turndown.addRule('emphasis', { filter: ['em', 'i'], replacement: marked('*') });
turndown.addRule('strong', { filter: ['strong', 'b'], replacement: marked('**') });
turndown.addRule('strikethrough', {
  filter: (node) => ['DEL', 'S', 'STRIKE'].includes(node.nodeName),
  replacement: marked('~~'),
});
turndown.addRule('keys', { filter: 'kbd', replacement: (content) => `**${content}**` });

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
  return turndown.turndown(html);
}
