// The one cache. A key holds a version read from the database, so nothing ever has to be invalidated,
// on this node or any other.

import { LRUCache } from 'lru-cache';
import type { Forum } from './forum.js';
import { MEGABYTE } from './limits.js';

export type Cache = LRUCache<string, object | string>;

const MOST_BYTES = 16 * MEGABYTE;
const USUAL_BYTES = 10_000;

function sizeOf(value: object | string, key: string): number {
  const bytes =
    typeof value === 'string'
      ? 2 * value.length
      : 'size' in value
        ? Number(value.size)
        : USUAL_BYTES;
  return bytes + 2 * key.length + 200;
}

export function createCache(): Cache {
  return new LRUCache({ maxSize: MOST_BYTES, sizeCalculation: sizeOf });
}

export async function cached<T extends object>(
  forum: Forum,
  key: string,
  make: () => T | Promise<T>,
  mayKeep: (value: T) => boolean = () => true,
): Promise<T> {
  const known = forum.cache.get(key) as T | undefined;
  if (known) return known;
  const value = await make();
  if (mayKeep(value)) forum.cache.set(key, value);
  return value;
}

/** The same for a piece of a page, which cannot wait for anything. */
export function cachedText(forum: Forum, key: string, make: () => string): string {
  const known = forum.cache.get(key);
  if (typeof known === 'string') return known;
  // Trimming also joins the many pieces that a template's output is made of.
  const text = make().trim();
  forum.cache.set(key, text);
  return text;
}
