// Stored HTML is the same for everyone. These fill in what depends on the reader or the moment:
// which images are shown, and the titles of the forum's own threads.

import { LIMITS } from '../config/limits.js';
import type { Size } from './images/formats.js';
import { escapeHtml } from './markdown.js';

/** Where the forum is. */
interface Root {
  origin: string;
  mount: string;
}

export type Picture = Size & { name: string };

const IMAGE =
  /<a href="([^"]*)"[^>]* data-image>([^<]*)<\/a>|<span data-image="([^"]*)">([^<]*)<\/span>/g;
/** A link whose text is an address. */
const BARE_LINK = /<a href="([^"]*)" rel="nofollow ugc">(https?:\/\/[^<]*)<\/a>/g;
/** Words of the forum's own that stand for a thread, for a reader who may not know its title. */
const THREAD = /<span data-thread="(\d+)">([^<]*)<\/span>/g;

function pathOf(address: string, { origin, mount }: Root): string {
  const local = address.startsWith(`${origin}/`) ? address.slice(origin.length) : address;
  return local.startsWith(`${mount}/`) ? local.slice(mount.length) : '';
}

function fileIdAt(address: string, root: Root): number {
  return Number(/^\/attachments\/(\d{1,9})$/.exec(pathOf(address, root))?.[1] ?? 0);
}

function targetOf(
  address: string,
  text: string,
  root: Root,
): { threadId?: number; postId?: number } {
  const [, kind, id] =
    /^\/(threads|posts)\/(\d{1,9})(?:-[^/]*|[?#].*)?$/.exec(pathOf(address, root)) ?? [];
  if (!id || !text.startsWith(root.origin)) return {};
  return kind === 'threads' ? { threadId: Number(id) } : { postId: Number(id) };
}

const distinct = (ids: (number | undefined)[]): number[] =>
  [...new Set(ids.flatMap((id) => id || []))].slice(0, LIMITS.embeds);

/** Quicker than looking for each kind, and wrong only on the safe side. */
export function mayHaveEmbeds(html: string, { origin }: Root): boolean {
  return /data-(image|thread)/.test(html) || html.includes(origin);
}

export function imageIdsIn(html: string, root: Root): number[] {
  if (!html.includes(' data-image')) return [];
  return distinct(
    [...html.matchAll(IMAGE)].map((image) => fileIdAt(image[1] ?? image[3] ?? '', root)),
  );
}

export function linkedIn(html: string, root: Root): { threadIds: number[]; postIds: number[] } {
  const links = html.includes(`ugc">${root.origin}`) ? [...html.matchAll(BARE_LINK)] : [];
  const targets = links.map(([, address = '', text = '']) => targetOf(address, text, root));
  const named = html.includes(' data-thread=') ? [...html.matchAll(THREAD)] : [];
  return {
    threadIds: distinct([
      ...named.map(([, id]) => Number(id)),
      ...targets.map(({ threadId }) => threadId),
    ]),
    postIds: distinct(targets.map(({ postId }) => postId)),
  };
}

/** `draw` gives an `img`, or nothing to leave the image as it is. One that is in no link opens larger. */
function drawing(
  html: string,
  draw: (address: string, text: string) => string | undefined,
): string {
  if (!html.includes(' data-image')) return html;
  return html.replace(
    IMAGE,
    (whole, href?: string, text?: string, src?: string, label?: string) => {
      const image = draw(href ?? src ?? '', text ?? label ?? '');
      if (!image || href === undefined) return image ?? whole;
      return `<a href="${href}" class="picture" rel="nofollow ugc">${image}</a>`;
    },
  );
}

export function withPictures(html: string, root: Root, pictures: Map<number, Picture>): string {
  return drawing(html, (address, text) => {
    const id = fileIdAt(address, root);
    const picture = pictures.get(id);
    const alt = picture && text === address ? escapeHtml(picture.name) : text;
    return (
      picture &&
      `<img src="${root.mount}/attachments/${id}/fitted" alt="${alt}" width="${picture.width}" height="${picture.height}" loading="lazy">`
    );
  });
}

/** Never a page of the forum itself, which the reader's browser would ask for with their login. */
export function withRemotePictures(html: string, { origin }: Root): string {
  return drawing(html, (address, text) =>
    /^https:\/\//i.test(address) && URL.canParse(address) && new URL(address).origin !== origin
      ? `<img src="${address}" alt="${text}" loading="lazy" referrerpolicy="no-referrer">`
      : undefined,
  );
}

/** The images that are left stay links. */
export function withoutMarks(html: string): string {
  if (!html.includes(' data-image')) return html;
  return html.replace(
    IMAGE,
    (whole, _href, _text, _src, label?: string) => label ?? whole.replace(' data-image>', '>'),
  );
}

export interface Titles {
  threads: Map<number, { title: string; isPublic: boolean }>;
  posts: Map<number, { title: string; isPublic: boolean }>;
}

export function withTitles(html: string, root: Root, { threads, posts }: Titles): string {
  return html
    .replace(BARE_LINK, (link, address: string, text: string) => {
      const { threadId = 0, postId = 0 } = targetOf(address, text, root);
      const thread = threads.get(threadId) ?? posts.get(postId);
      return thread?.isPublic ? `<a href="${address}">${escapeHtml(thread.title)}</a>` : link;
    })
    .replace(THREAD, (_, id: string, words: string) => {
      const title = threads.get(Number(id))?.title;
      return title
        ? `<a href="${root.mount}/threads/${id}"><bdi>${escapeHtml(title)}</bdi></a>`
        : words;
    });
}
