// The addresses that other programs give to their pages.

import { cleanLine, fold } from '../../content/text.js';
import { IMPORTERS } from '../list.js';
import type { Key } from './ledger.js';

export interface OldLink {
  /** The kind ends in what it leads to: post, topic, forum, user or file. */
  key: Key;
  /** How many posts into a thread, or on which of the source's pages. */
  offset?: number;
  page?: number;
}

const FORMS = IMPORTERS.flatMap(({ name, links = {} }) =>
  Object.entries(links).map(([kind, patterns]) => ({ kind: `${name}:${kind}`, patterns })),
);

const OFFSET = /[?&;]start=(\d+)|topic[=,]\d+\.(\d+)/;
const PAGE = /[?&]page=(\d+)|-page-(\d+)\.html|^\/archive.*thread-\d+-(\d+)\.html/;
const END = /[-=](last|new)post|topic[=,]\d+\.new|\/last\b/;

/** What an address that a source chose freely, such as a Discourse permalink, can lead to. */
const PERMALINKS = ['post', 'topic', 'forum', 'user'] as const;

export function permalinkKey(target: (typeof PERMALINKS)[number], path: string): Key {
  return [`permalink:${target}`, decoded(path).replace(/^\/|\/$/g, '')];
}

function decoded(text: string): string {
  try {
    return cleanLine(decodeURIComponent(text));
  } catch {
    return cleanLine(text);
  }
}

const BASE_62 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Discourse's short name for an upload is its SHA-1 in base 62. */
export function sha1Of(shortName: string): string {
  const digits = Array.from(shortName, (digit) => BigInt(BASE_62.indexOf(digit)));
  return digits
    .reduce((sum, digit) => sum * 62n + digit, 0n)
    .toString(16)
    .padStart(40, '0');
}

function numberIn(pattern: RegExp, address: string): number | undefined {
  const digits = pattern.exec(address)?.slice(1).find(Boolean);
  return digits === undefined ? undefined : Number(digits);
}

/** All that an address from the old site's root could mean by its form, the likeliest first. */
export function oldLinksFor(given: string): OldLink[] {
  const address = given
    .slice(0, 2000)
    .replace(/&amp;/g, '&')
    .replace(/%3B/gi, ';')
    .replace(/(?<=^\/uploads\/short-url\/)[a-z\d]{1,27}/i, sha1Of);
  return FORMS.flatMap(({ kind, patterns }) =>
    patterns.flatMap((pattern): OldLink | [] => {
      const id = pattern.exec(address)?.[1];
      if (id === undefined) return [];
      const offset = END.test(address) ? Infinity : numberIn(OFFSET, address);
      const sourceId = kind.includes(':named-') ? fold(decoded(id.replaceAll('+', ' '))) : id;
      return { key: [kind, sourceId], offset, page: numberIn(PAGE, address) };
    }),
  );
}

export function permalinksFor(address: string): OldLink[] {
  const paths = new Set([address.replace(/#.*/s, ''), address.replace(/[?#].*/s, '')]);
  return [...paths].flatMap((path) =>
    PERMALINKS.map((target) => ({ key: permalinkKey(target, path) })),
  );
}
