import MarkdownIt, { type Env, type StateCore, type Token } from 'markdown-it';
import cjkFriendly from 'markdown-it-cjk-friendly';
import { autolinks } from './autolinks.js';
import { direction } from './direction.js';
import { emojiCodes } from './emoji.js';
import { folds } from './folds.js';
import { highlighter } from './highlight.js';
import {
  lengthOfTargets,
  MAX_NESTING,
  mostHtmlFor,
  stepLimit,
  wholeTokens,
} from './markdown-limits.js';
import { mentionedBy, mentions, type Handles } from './mentions.js';
import { spoilers } from './spoilers.js';
import { strikethrough } from './strikethrough.js';
import { taskLists } from './task-lists.js';

/** Raise this with any change to the HTML below, and stored posts are rendered again. */
const VERSION = 4;

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const SAFE_SCHEME = /^(https?|ftp|mailto|tel|xmpp|ircs?):/i;

export const markdown = new MarkdownIt({
  breaks: true,
  linkify: true,
  maxNesting: MAX_NESTING,
})
  .use(stepLimit)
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

rules.link_open = (tokens, index, options, env, renderer) => {
  const link = tokens[index] as Token;
  link.attrSet('href', mounted(String(link.attrGet('href')), env));
  link.attrSet('rel', 'nofollow ugc');
  if (env) env.isInsideLink = true;
  return renderer.renderToken(tokens, index, options);
};

rules.link_close = (tokens, index, options, env, renderer) => {
  if (env) env.isInsideLink = false;
  return renderer.renderToken(tokens, index, options);
};

// Whether an image is shown depends on its reader, so it is stored as a marked link; see embeds.ts.
rules.image = (tokens, index, options, env, renderer) => {
  const image = tokens[index] as Token;
  const url = mounted(String(image.attrGet('src')), env);
  const text = escapeHtml(
    renderer.renderInlineAsText(image.children ?? [], options, env).trim() || url,
  );
  if (env?.isInsideLink) return `<span data-image="${escapeHtml(url)}">${text}</span>`;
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
  const tokens = (/[@＠]|\/posts\//.test(text) && wholeTokens(markdown, text, { members })) || [];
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

function asTyped(text: string): string {
  return `<pre tabindex="0">${escapeHtml(text)}</pre>\n`;
}

/** Nothing if the HTML would be too large, even without highlighting. What the parser cannot take whole is shown as it was typed. */
export function renderWithinLimit(
  text: string,
  mount: string,
  members: Handles,
): string | undefined {
  const [env, most] = [{ mount, members }, mostHtmlFor(text)];
  const tokens = wholeTokens(markdown, text, env);
  if (!tokens) return asTyped(text);
  if (lengthOfTargets(tokens) > most) return undefined;
  for (const highlight of [highlighter(), null]) {
    const html = markdown.renderer.render(tokens, { ...markdown.options, highlight }, env);
    if (html.length <= most) return html;
  }
  return undefined;
}

/** For a text that cannot be refused, such as one that is stored already. */
export function renderMarkdown(text: string, mount: string, members: Handles = []): string {
  return renderWithinLimit(text, mount, members) ?? asTyped(text);
}
