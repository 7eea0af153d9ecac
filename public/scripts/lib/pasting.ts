import { installHTML, installLink } from '@github/paste-markdown';
import { beforeCaret, gapAfter, insert, isInCode } from './typing.js';

const wordsOf = ({ textContent }: Element): string => textContent.replace(/\s+/g, ' ').trim();

/** Nothing, unless all that was copied is a table. The library's own way would paste the HTML around it too. */
function tableIn(html: string): string | undefined {
  if (!/<table/i.test(html)) return undefined;
  // Parsing a style, even in a document that is never shown, is reported as against the CSP.
  const unstyled = html.replace(/<style\b.*?<\/style>|\sstyle=("[^"]*"|'[^']*')/gis, '');
  const { body } = new DOMParser().parseFromString(unstyled, 'text/html');
  const table = body.querySelector('table');
  if (!table || table.rows.length < 2 || wordsOf(table) !== wordsOf(body)) return undefined;
  const rows = [...table.rows].map(({ cells }) =>
    [...cells].map((cell) => wordsOf(cell).replaceAll('|', '\\|')),
  );
  const columns = Array.from({ length: Math.max(...rows.map(({ length }) => length)) });
  rows.splice(
    1,
    0,
    columns.map(() => '---'),
  );
  return rows
    .map((cells) => `| ${columns.map((_, at) => cells[at] ?? '').join(' | ')} |\n`)
    .join('');
}

/** Tables, links in copied text, and an address that is pasted over words. Code is pasted as it is. */
export function pasteAsMarkdown(text: HTMLTextAreaElement): void {
  text.addEventListener('paste', (event) => {
    const html = event.clipboardData?.getData('text/html') ?? '';
    const table = !isInCode(text) && tableIn(html);
    if (!table) {
      const isCode = isInCode(text) || /<pre\b/i.test(html);
      if (isCode && !event.clipboardData?.files.length) event.stopImmediatePropagation();
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    insert(text, `${gapAfter(beforeCaret(text))}${table}\n`);
  });
  installLink(text);
  installHTML(text);
}
