// Tells what a post's writer took from other posts from what they wrote, by its rendered HTML.

import { plainText } from './html-to-text.js';

/** A link or an image. */
const LINK = /<a href="[^"]*"[^>]*>(?:[^<]|<(?!\/a>))*<\/a>/g;
const LINK_BACK = /^<p[^>]*><a href="([^"]*)\/posts\/(\d{1,9})"/;

/** Each line, with the post that the quotation around it links back to. */
function linesOf(html: string, mount: string): { line: string; postId?: number }[] {
  const lines = html.split('\n');
  let [depth, postId]: [number, number?] = [0];
  return lines.map((line, at) => {
    if (line.startsWith('<blockquote') && depth++ === 0) {
      const [, root, id] = LINK_BACK.exec(lines[at + 1] ?? '') ?? [];
      postId = root === mount ? Number(id) : undefined;
    }
    if (line.includes('</blockquote>') && --depth === 0) postId = undefined;
    return { line, postId };
  });
}

export function quotedPostIds(html: string, mount: string): number[] {
  return [...new Set(linesOf(html, mount).flatMap(({ postId }) => postId ?? []))];
}

/** Without the links, images and lines of its quotations that their sources have too, each link only as often. */
export function withoutQuoted(
  html: string,
  mount: string,
  posts: { id: number; html: string }[],
): string {
  const sources = new Map(
    posts.map(({ id, html }) => [
      id,
      { text: ` ${plainText(html)} `, links: [...(html.match(LINK) ?? [])] },
    ]),
  );
  const own = linesOf(html, mount).map(({ line, postId = 0 }) => {
    const source = sources.get(postId);
    if (!source) return line;
    const altered: string[] = [];
    const rest = line.replace(LINK, (link) => {
      const at = source.links.indexOf(link);
      if (at < 0) altered.push(link);
      else source.links.splice(at, 1);
      return at < 0 ? link : ' ';
    });
    // A link that goes on in the next line cannot be compared.
    const isQuoted =
      !line.replace(LINK, '').includes('<a ') && source.text.includes(` ${plainText(line)} `);
    return isQuoted ? altered.join(' ') : rest;
  });
  return own.join('\n');
}
