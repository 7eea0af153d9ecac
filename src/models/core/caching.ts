import type { Forum } from './forum.js';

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
