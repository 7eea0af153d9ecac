// The addresses that other programs give to their pages.

import { cleanLine, fold } from '../../content/text.js';
import type { Key } from './ledger.js';

export interface OldLink {
  /** The kind ends in what it leads to: post, topic, forum, user or file. */
  key: Key;
  /** How many posts into a thread, or on which of the source's pages. */
  offset?: number;
  page?: number;
}

/** A query's parameters come in any order, and SMF has semicolons between them. */
const inQuery = (page: string, name: string, value = String.raw`\d+`): RegExp =>
  new RegExp(String.raw`^/(?:${page})\.php/?\?(?:[^#]*[&;])?(?:${name})=(${value})`);

/** The most exact comes first, as a link can name both a post and its thread. */
const FORMS: [kind: string, ...patterns: RegExp[]][] = [
  ['stackexchange:post', /^\/questions\/\d+\/[^/]*\/(\d+)/, /^\/(?:questions|q|a)\/(\d+)/],
  ['phpbb:post', inQuery('viewtopic', 'p'), /^\/viewtopic\.php.*#p(\d+)/],
  ['phpbb:topic', inQuery('viewtopic', 't')],
  ['phpbb:forum', inQuery('viewforum', 'f')],
  ['phpbb:user', inQuery('memberlist', 'u')],
  ['phpbb:file', inQuery('download/file', 'id')],
  ['mybb:post', inQuery('showthread', 'pid'), /^\/(?:thread-\d+-)?post-(\d+)\.html/],
  [
    'mybb:topic',
    inQuery('showthread|printthread', 'tid'),
    /^\/(?:archive\/index\.php[/?])?thread-(\d+)[\w-]*\.html/,
  ],
  [
    'mybb:forum',
    inQuery('forumdisplay', 'fid'),
    /^\/(?:archive\/index\.php[/?])?forum-(\d+)[\w-]*\.html/,
  ],
  ['mybb:user', inQuery('member', 'uid'), /^\/user-(\d+)\.html/],
  ['mybb:file', inQuery('attachment', 'aid|thumbnail')],
  ['mybb:announcement-topic', inQuery('announcements', 'aid'), /^\/announcement-(\d+)\.html/],
  ['smf:post', inQuery('index', 'msg'), /^\/index\.php.*[?&;/](?:topic[=,]\d+\.msg|msg,)(\d+)/],
  ['smf:file', inQuery('index', 'attach')],
  ['smf:topic', /^\/index\.php(?!.*dlattach).*[?&;/]topic[=,](\d+)/],
  ['smf:forum', /^\/index\.php.*[?&;/]board[=,](\d+)/],
  ['smf:user', inQuery('index', 'u')],
  ['smf:named-user', inQuery('index', 'user', '[^&;#]+')],
  ['discourse:post', /^\/p\/(\d+)/],
  ['discourse:numbered-post', /^\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+\/\d+)/],
  ['discourse:topic', /^\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+)(?![^/?#.])/],
  ['discourse:named-topic', /^\/t\/([^/?#]+)\/?(?:[?#]|$)/],
  ['discourse:forum', /^\/c\/(?:[^/?#]+\/){0,3}(\d+)(?![^/?#.-])/],
  ['discourse:named-forum', /^\/c\/(?:[^/?#]+\/)?([^/?#]+)\/?(?:[?#]|$)/],
  ['discourse:named-user', /^\/u(?:sers)?\/(?!\d+$)([^/?#]+)/],
  ['discourse:file', /^\/(?:secure-)?uploads\/.*\/([\da-f]{40})/],
  // Not any program's: it stands for a mail's picture until that is stored.
  ['mbox:file', /^\/mail-attachment\/([\w-]+)/],
  ['mbox:post', /\/list\/[^/]+\/(?:message|thread)\/([A-Z2-7]{32})/],
];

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
  return FORMS.flatMap(([kind, ...patterns]) =>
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
