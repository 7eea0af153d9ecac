import type { Forum } from './forum.js';

/** The key must change whenever the value would, so nothing ever has to be invalidated. */
export async function cached<T extends object>(
  forum: Forum,
  key: string,
  make: () => T | Promise<T>,
): Promise<T> {
  const known = forum.cache.get(key) as T | undefined;
  if (known) return known;
  const value = await make();
  forum.cache.set(key, value);
  return value;
}
