import { htmlToMarkdown } from '../../content/html-to-markdown.js';
import { readMarkup, type Markup, type Tag } from './markup.js';

export const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Inside code, every tag is what was typed. */
export function typedText(nodes: Markup[], withTags = false): string {
  return nodes
    .map((node) =>
      typeof node === 'string'
        ? node
        : withTags
          ? node.opening + typedText(node.children, true) + node.closing
          : typedText(node.children),
    )
    .join('');
}

type Writer = (inner: string, tag: Tag) => string;

const as = (name: string) => (inner: string) => `<${name}>${inner}</${name}>`;
const justText: Writer = (inner) => inner;
const targetOf = ({ argument, children }: Tag): string => (argument ?? typedText(children)).trim();

function link(address: string, inner: string, { children }: Tag): string {
  const label = typedText(children).trim();
  // Markdown's links hold no paragraphs or other links.
  if (/<(a|img|blockquote|pre|[ou]l)\b|<br><br>/.test(inner))
    return `${inner} (${escaped(address)})`;
  return address === label && /^https?:\/\/[\w./%=?-]+[\w/]$/.test(address)
    ? inner
    : `<a href="${escaped(address)}">${inner.trim() || escaped(address)}</a>`;
}

const WRITERS: Record<string, Writer> = {
  b: as('strong'),
  i: as('em'),
  s: as('del'),
  li: as('li'),
  u: justText,
  e: justText,
  color: justText,
  size: justText,
  flash: justText,
  censor: justText,
  emoji: justText,
  link_text: justText,
  attachment: (inner) => ` ${inner} `,
  url: (inner, tag) => link(targetOf(tag).replace(/^www\./, 'http://www.'), inner, tag),
  email: (inner, tag) => link(`mailto:${targetOf(tag)}`, inner, tag),
  img: (_, tag) => `<img src="${escaped(targetOf(tag))}" alt="">`,
  list(inner, { argument }) {
    const [, lead = '', items = ''] =
      /^(.*?)(<li>.*)?$/s.exec(inner.replace(/(^|<\/li>)(\s|<br>)+/g, '$1')) ?? [];
    return (
      as('div')(lead) +
      as(argument && !/^(disc|circle|square)$/.test(argument) ? 'ol' : 'ul')(items)
    );
  },
  code: (_, { argument = '', children }) =>
    `<pre class="lang-${escaped(argument)}">${escaped(typedText(children, true).replace(/^\n/, ''))}</pre>`,
  quote(inner, { argument, postId }) {
    const name = argument && `${escaped(argument)} wrote:`;
    return `<blockquote>${name ? `<p>${postId ? `<a href="/viewtopic.php?p=${escaped(postId)}">${name}</a>` : name}</p>` : ''}${inner}</blockquote>`;
  },
};

function asHtml(nodes: Markup[]): string {
  const html = nodes.map((node) => {
    if (typeof node === 'string') return escaped(node).replace(/\r?\n/g, '<br>');
    const inner = node.name === 'code' ? '' : asHtml(node.children);
    // A board's own tags mean nothing here, but may hold words.
    return Object.hasOwn(WRITERS, node.name)
      ? WRITERS[node.name]?.(inner, node)
      : escaped(node.opening) + inner + escaped(node.closing);
  });
  return html.join('');
}

/** `before` and `after` are HTML, for what phpBB keeps beside a post's text. */
export function phpbbMarkdown(text: string, uid: string, before = '', after = ''): string {
  return htmlToMarkdown(`${before}<div>${asHtml(readMarkup(text, uid))}</div>${after}`).replace(
    /(?:^[> ]* {2}\n){2,}/gm,
    (blanks) => blanks.slice(0, blanks.indexOf('\n') + 1),
  );
}
