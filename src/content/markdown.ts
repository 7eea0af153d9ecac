import MarkdownIt, { type Env, type StateCore, type Token } from 'markdown-it';
import cjkFriendly from 'markdown-it-cjk-friendly';
import { autolinks } from './autolinks.js';
import { direction } from './direction.js';
import { emojiCodes } from './emoji.js';
import { folds } from './folds.js';
import { highlight } from './highlight.js';
import { mentionedBy, mentions, type Handles } from './mentions.js';
import { spoilers, withoutSpoilers } from './spoilers.js';
import { strikethrough } from './strikethrough.js';
import { taskLists } from './task-lists.js';
import { lengthOf, truncate } from './text.js';

/** Raise this with any change to the HTML below, and stored posts are rendered again. */
const VERSION = 3;

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const SAFE_SCHEME = /^(https?|ftp|mailto|tel|xmpp|ircs?):/i;

const MAX_NESTING = 40;
const MOST_TOKENS = 50_000;

const markdown = new MarkdownIt({
  breaks: true,
  linkify: true,
  highlight,
  maxNesting: MAX_NESTING,
})
  .use(cjkFriendly)
  .use(autolinks)
  .use(strikethrough)
  .use(spoilers)
  .use(folds)
  .use(taskLists)
  .use(emojiCodes)
  .use(mentions)
  .use(direction);
export const { escapeHtml } = markdown.utils;
const { rules } = markdown.renderer;

markdown.validateLink = (url) => !SCHEME.test(url.trim()) || SAFE_SCHEME.test(url.trim());

/** A link from the root means the root of the forum, wherever that is mounted. */
function mounted(url: string, env: Env | undefined): string {
  const mount = env?.mount as string;
  return /^\/(?!\/)/.test(url) && !url.startsWith(`${mount}/`) ? mount + url : url;
}

function isInsideLink(tokens: Token[], index: number): boolean {
  return (
    tokens.findLast((token, at) => at < index && token.type.startsWith('link_'))?.type ===
    'link_open'
  );
}

rules.link_open = (tokens, index, options, env, renderer) => {
  const link = tokens[index] as Token;
  link.attrSet('href', mounted(String(link.attrGet('href')), env));
  link.attrSet('rel', 'nofollow ugc');
  return renderer.renderToken(tokens, index, options);
};

// Whether an image is shown depends on its reader, so it is stored as a marked link; see embeds.ts.
rules.image = (tokens, index, options, env, renderer) => {
  const image = tokens[index] as Token;
  const url = mounted(String(image.attrGet('src')), env);
  const text = escapeHtml(
    renderer.renderInlineAsText(image.children ?? [], options, env).trim() || url,
  );
  if (isInsideLink(tokens, index)) return `<span data-image="${escapeHtml(url)}">${text}</span>`;
  const title = image.attrGet('title');
  return `<a href="${escapeHtml(url)}"${title ? ` title="${escapeHtml(String(title))}"` : ''} rel="nofollow ugc" data-image>${text}</a>`;
};

// Code and tables scroll inside their post, which a keyboard can do only if they take the focus.
rules.table_open = (tokens, index, options, _env, renderer) => {
  tokens[index]?.attrSet('tabindex', '0');
  return renderer.renderToken(tokens, index, options);
};
for (const name of ['fence', 'code_block']) {
  const render = rules[name];
  rules[name] = (...args) => render?.(...args).replace('<pre>', '<pre tabindex="0">') ?? '';
}

// The CSP allows no inline style.
markdown.core.ruler.push('align', ({ tokens }: StateCore) => {
  for (const token of tokens) {
    const style = token.attrGet('style');
    if (style) token.attrs = [['align', String(style).replace('text-align:', '')]];
  }
});

/** Names all that the HTML depends on besides the text. */
export function renderingFor(mount: string): string {
  return `${VERSION}${mount}`;
}

/** Whom a text addresses: members mentioned outside quotations, and the posts that its quotations link back to. */
export function referencesIn(
  text: string,
  members: Handles,
): { memberIds: number[]; postIds: number[] } {
  const tokens = /[@＠]|\/posts\//.test(text) ? markdown.parse(text, { members }) : [];
  const references = { memberIds: [] as number[], postIds: [] as number[] };
  let depth = 0;
  for (const [index, { type, nesting, children }] of tokens.entries()) {
    if (type.startsWith('blockquote_')) depth += nesting;
    if (depth === 0) references.memberIds.push(...(children ?? []).flatMap(mentionedBy));
    const source =
      type === 'blockquote_open' &&
      depth === 1 &&
      tokens[index + 2]?.children?.[0]?.attrGet('href');
    const postId = /^\/posts\/(\d{1,9})$/.exec(String(source))?.[1];
    if (postId) references.postIds.push(Number(postId));
  }
  return references;
}

function linkTo(path: string, label: string): string {
  return `[${label.replace(/[!-/:-@[-`{-~]/g, (mark) => (':,.'.includes(mark) ? mark : `\\${mark}`))}](${path})`;
}

/** An image in the text, or a link to any other file. */
export function markdownFor(file: { id: number; name: string; width: number | null }): string {
  const label = file.name.replace(/[\\[\]`*<&]|(?<![a-z\d])_/gi, '\\$&');
  return `${file.width ? '!' : ''}[${label}](/attachments/${file.id})`;
}

/** Without the images of these files. */
export function withoutImages(text: string, ids: number[]): string {
  return text.replace(
    /!\[(?:\\.|[^\\\]\n]){0,500}\]\(\/attachments\/(\d+)\)\n{0,2}/g,
    (image, id) => (ids.includes(Number(id)) ? '' : image),
  );
}

/** Starts with a link back, by which `referencesIn` knows whose words they are. */
export function quotation(label: string, postId: number, text: string): string {
  const link = linkTo(`/posts/${postId}`, label);
  return `${`${link}\n\n${text}`.replace(/^/gm, '> ').replace(/^> $/gm, '>')}\n\n`;
}

/** What a reader reads of HTML that was rendered here. */
export function plainText(html: string): string {
  const text = html
    .replace(/<\/?(a|em|strong|s|del|code|span|bdi)\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ');
  return text
    .replace(/&#?\w+;/g, (entity) => markdown.utils.unescapeAll(entity))
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();
}

/** As plain text, a quotation would read as the author's own, struck or folded words as meant, and a table as nonsense. */
const MISLEADING =
  /<(table|del|details)\b.*?(<\/\1>|$)|^<blockquote.*?<\/blockquote>(?=\n<(?!\/))/gs;

/** The start of a post as one line of text, to be shown away from it. */
export function openingOf(html: string, length: number): string {
  const start = withoutSpoilers(html.slice(0, 20 * length).replace(/<[^>]*$/, ''));
  const text = plainText(
    start.replace(MISLEADING, (_, tag) => (tag && tag !== 'del' ? ' … ' : ' ')),
  );
  return lengthOf(text) > length ? `${truncate(text, length).trimEnd()}…` : text;
}

/** The outside addresses that links hide behind other words, without their scheme. */
export function hiddenAddressesIn(html: string): string[] {
  return [...html.matchAll(/<a href="[a-z]+:\/*([^"]*)"[^>]*>([^<]*)/gi)]
    .map(([, address = '', text = '']) => ({
      address: markdown.normalizeLinkText(`//${plainText(address)}`).slice(2),
      text: plainText(text),
    }))
    .flatMap(({ address, text }) => (text.includes(address) ? [] : address));
}

export function renderMarkdown(text: string, mount: string, members: Handles = []): string {
  const env = { mount, members };
  const tokens = markdown.parse(text, env);
  // The parser drops what is nested too deeply, and pads a table's rows without end, so such a post is shown as it was typed.
  if (tokens.length > MOST_TOKENS || tokens.some(({ level }) => level >= MAX_NESTING - 1))
    return `<pre tabindex="0">${escapeHtml(text)}</pre>\n`;
  return markdown.renderer.render(tokens, markdown.options, env);
}
