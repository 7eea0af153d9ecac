// The file that stands for each page. A folder with an index.html is served at the forum's own address on any host.

import { posix } from 'node:path';
import { fingerprint } from '../base/digest.js';
import { joinWords } from '../content/text.js';

/** A host would run a script, and show HTML or SVG as the site's own page. */
const HARMLESS =
  /^(jpg|png|gif|webp|avif|pdf|txt|csv|zip|gz|7z|rar|docx?|xlsx?|pptx?|od[tsp]|epub|mp[34]|ogg|wav|webm)$/i;

export function pageFile(path: string, page = 1): string {
  return posix.join('.', decodeURIComponent(path), page > 1 ? `page/${page}` : '', 'index.html');
}

export function tagFolder(tag: string): string {
  const words = joinWords(tag, '-', 50);
  return `/tags/${encodeURIComponent(words === tag ? tag : `${words}-${fingerprint(tag).toLowerCase()}`)}`;
}

export function attachmentFile(id: number, name: string): string {
  const [, stem = name, ending = ''] = /^(.*)\.(\w+)$/s.exec(name) ?? [];
  const [words, safeEnding] = HARMLESS.test(ending) ? [stem, ending] : [name, 'bin'];
  return `attachments/${id}/${joinWords(words, '-', 50) || 'file'}.${safeEnding}`;
}

/** Names index.html, as a browser that reads from disk does not look for one. */
export function linkFrom(file: string, target: string): string {
  const [from, to] = [file.split('/').slice(0, -1), target.split('/')];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return '../'.repeat(from.length - shared) + to.slice(shared).map(encodeURIComponent).join('/');
}
