// The one cache. A key holds a version read from the database, so nothing ever has to be invalidated,
// on this node or any other.

import { LRUCache } from 'lru-cache';
import { MEGABYTE } from './bytes.js';

export type Cache = LRUCache<string, object | string>;

const MOST_BYTES = 16 * MEGABYTE;
const USUAL_BYTES = 10_000;

/** For the `size` of a value that holds these strings. */
export function bytesIn(texts: string[]): number {
  return texts.reduce((sum, { length }) => sum + 2 * length, 0);
}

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
