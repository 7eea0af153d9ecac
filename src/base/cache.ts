// The one cache. An entry is used only at the version that it was made for, and versions are read from
// the database, so nothing ever has to be invalidated, on this node or any other. A new version takes
// the place of the old, which would otherwise push out entries that are still good.
import { LRUCache } from 'lru-cache';
import { MEGABYTE } from './files.js';

type Version = string | number;

export interface Cache {
  get(key: string, version: Version): unknown;
  /** An object says how many bytes it holds in its `size`. What is made for a person is protected at once. */
  set(key: string, version: Version, value: object | string, isForPerson?: boolean): void;
  keys(): Iterable<string>;
  delete(key: string): void;
}

const MOST_BYTES = 32 * MEGABYTE;
const USUAL_BYTES = 10_000;

/** A crawler asks for each page about once, so what is in demand is protected from what it brings in. */
const PROTECTED = { share: 0.7, afterUses: 3 };

interface Entry {
  version: Version;
  value: unknown;
  size: number;
  uses: number;
}

function bytesIn(value: object | string): number {
  if (typeof value === 'string') return 2 * value.length;
  return 'size' in value ? Number(value.size) : USUAL_BYTES;
}

export function createCache(mostBytes = MOST_BYTES): Cache {
  const sizeCalculation = ({ size }: Entry) => size;
  const onTrial = new LRUCache<string, Entry>({ maxSize: mostBytes, sizeCalculation });
  const inDemand = new LRUCache<string, Entry>({
    maxSize: Math.floor(PROTECTED.share * mostBytes),
    sizeCalculation,
    dispose(entry, key, reason) {
      if (reason === 'evict') onTrial.set(key, Object.assign(entry, { uses: 1 }));
    },
  });
  function protect(key: string, entry: Entry): void {
    onTrial.delete(key);
    inDemand.set(key, entry);
  }
  return {
    get(key, version) {
      const entry = inDemand.get(key) ?? onTrial.get(key);
      if (entry && ++entry.uses === PROTECTED.afterUses) protect(key, entry);
      return entry?.version === version ? entry.value : undefined;
    },
    set(key, version, value, isForPerson) {
      const before = inDemand.peek(key) ?? onTrial.peek(key);
      const uses = isForPerson ? PROTECTED.afterUses : (before?.uses ?? 1);
      const entry = { version, value, size: bytesIn(value) + key.length + 300, uses };
      if (uses >= PROTECTED.afterUses) protect(key, entry);
      else onTrial.set(key, entry);
      while (onTrial.calculatedSize + inDemand.calculatedSize > mostBytes) onTrial.pop();
    },
    keys: () => [...inDemand.keys(), ...onTrial.keys()],
    delete(key) {
      inDemand.delete(key);
      onTrial.delete(key);
    },
  };
}

const beingMade = new WeakMap<Cache, Map<string, Promise<unknown>>>();

/** Where many miss the same entry at once, the first makes it, and the others look again afterwards. */
export async function makeOnce<T>(
  cache: Cache,
  key: string,
  find: () => T | undefined | Promise<T | undefined>,
  make: () => Promise<T>,
): Promise<T> {
  const making = beingMade.get(cache) ?? new Map<string, Promise<unknown>>();
  beingMade.set(cache, making);
  const first = making.get(key);
  if (first) return (await first.then(find, find)) ?? make();
  const made = make();
  making.set(key, made);
  return made.finally(() => making.delete(key));
}

export async function cached<T extends object>(
  cache: Cache,
  key: string,
  version: Version,
  make: () => T | Promise<T>,
  isForPerson = false,
): Promise<T> {
  const find = () => cache.get(key, version) as T | undefined;
  return (
    find() ??
    makeOnce(cache, key, find, async () => {
      const value = await make();
      cache.set(key, version, value, isForPerson);
      return value;
    })
  );
}
