// The one cache. An entry is used only at the version that it was made for, and versions are read from
// the database, so nothing ever has to be invalidated, on this node or any other. A new version takes
// the place of the old, which would otherwise push out entries that are still good.
import { LRUCache } from 'lru-cache';
import { MEGABYTE } from './files.js';

type Version = string | number;

export interface Cache {
  get(key: string, version: Version): unknown;
  /** An object says how many bytes it holds in its `size`. */
  set(key: string, version: Version, value: object | string): void;
  keys(): Iterable<string>;
  delete(key: string): void;
}

const MOST_BYTES = 32 * MEGABYTE;
const USUAL_BYTES = 10_000;

function bytesIn(value: object | string): number {
  if (typeof value === 'string') return 2 * value.length;
  return 'size' in value ? Number(value.size) : USUAL_BYTES;
}

export function createCache(): Cache {
  const entries = new LRUCache<string, { version: Version; value: unknown }>({
    maxSize: MOST_BYTES,
  });
  return {
    get(key, version) {
      const entry = entries.get(key);
      return entry?.version === version ? entry.value : undefined;
    },
    set: (key, version, value) =>
      void entries.set(key, { version, value }, { size: bytesIn(value) + key.length + 300 }),
    keys: () => entries.keys(),
    delete: (key) => void entries.delete(key),
  };
}

export async function cached<T extends object>(
  cache: Cache,
  key: string,
  version: Version,
  make: () => T | Promise<T>,
): Promise<T> {
  const known = cache.get(key, version) as T | undefined;
  if (known) return known;
  const value = await make();
  cache.set(key, version, value);
  return value;
}
