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

/** The same for a piece of a page, which cannot wait for anything. */
export function cachedText(forum: Forum, key: string, make: () => string): string {
  const known = forum.cache.get(key);
  if (typeof known === 'string') return known;
  // Trimming also joins the many pieces that a template's output is made of.
  const text = make().trim();
  forum.cache.set(key, text);
  return text;
}
