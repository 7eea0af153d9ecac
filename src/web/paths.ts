import { joinWords } from '../content/text.js';
import { DEFAULT_ICON_VERSION } from '../models/members/icons.js';
import { assetPath } from './assets.js';

// Paths start at the forum's root. The mount path is added where a link or a redirect is written.

export type Query = Record<string, string | number | undefined>;

const LONGEST_SLUG = 60;

export function givenIn(query: Query): [string, string][] {
  return Object.entries(query)
    .filter(([, value]) => value)
    .map(([name, value]) => [name, String(value)]);
}

/** Leaves out empty values and the first page's number, so that a page has one address. */
export function withQuery(path: string, query: Query, page = 1): string {
  const pairs = givenIn(Object.assign({}, query, { page: page > 1 ? page : undefined }));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs).toString()}` : path;
}

const withPage = (path: string, page = 1): string => (page > 1 ? `${path}?page=${page}` : path);

function slugged(id: number, text: string): string {
  return `${id}-${encodeURIComponent(joinWords(text, '-', LONGEST_SLUG) || 'untitled')}`;
}

export function threadPath(thread: { id: number; title: string }, page?: number): string {
  return withPage(`/threads/${slugged(thread.id, thread.title)}`, page);
}

export function categoryPath(category: { id: number; name: string }): string {
  return `/categories/${slugged(category.id, category.name)}`;
}

export function tagPath(tag: string): string {
  return `/tags/${encodeURIComponent(tag)}`;
}

export function privateFeedPath(token: string, feed = '/feed.xml'): string {
  return withQuery(`/private${feed}`, { token });
}

export function iconPath(member: { id: number; iconVersion: string | null }): string {
  return `/users/${member.id}/icon?v=${member.iconVersion ?? DEFAULT_ICON_VERSION}`;
}

export function logoPath({ logoVersion }: { logoVersion: string }): string {
  return logoVersion ? `/logo?v=${logoVersion}` : assetPath('stoa.svg');
}

type Logos = { logoVersion: string; faviconVersion: string };

export function faviconPath(logos: Logos): string {
  return logos.faviconVersion ? `/favicon?v=${logos.faviconVersion}` : logoPath(logos);
}

export function appIconPath({ logoVersion, faviconVersion }: Logos, size: number): string {
  return `/app-icons/${size}?v=${faviconVersion || logoVersion || 'default'}`;
}

/** The owner's stylesheet is kept off these, and off the login on the way to them, so that it can always be turned off. */
export function isAdminPath(path: unknown): boolean {
  return typeof path === 'string' && /^\/admin($|[/?])/i.test(path);
}

export function loginPath(next: string): string {
  return withQuery('/login', { next: next === '/' ? undefined : next });
}

export function loginAgainPath(next: string): string {
  return withQuery('/login', { again: 1, next });
}

/** A path on this forum, never an address that a browser would take to another site. */
export function localPath(wanted: unknown): string {
  const isLocal = typeof wanted === 'string' && /^\/(?!\/)[^\\\s\p{Cc}]{0,2000}$/u.test(wanted);
  return isLocal && !/\/(\.|%2e){1,2}([/?#]|$)/i.test(wanted) ? wanted : '/';
}
