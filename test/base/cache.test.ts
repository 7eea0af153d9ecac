import { expect, test } from 'vitest';
import { cached, createCache } from '../../src/base/cache.js';

const page = { size: 700 };

/** Holds about 100 pages. */
function smallCache() {
  const cache = createCache(100_000);
  const read = (key, version = 1) => cache.get(key, version) ?? cache.set(key, version, page);
  const crawl = (pages) => Array.from({ length: pages }, (_, n) => read(`crawled ${n}`));
  const has = (key) => [...cache.keys()].includes(key);
  return { cache, read, crawl, has };
}

test('a crawler pushes out neither a page that is in demand nor one that was made for a person', () => {
  const { cache, read, crawl, has } = smallCache();
  for (const key of ['once', 'popular', 'popular', 'popular']) read(key);
  for (const version of [1, 2, 3, 4]) read('changing', version);
  cache.set('own', 1, page, true);
  crawl(1000);
  expect(['once', 'popular', 'changing', 'own'].filter(has)).toEqual([
    'popular',
    'changing',
    'own',
  ]);
  expect([cache.get('changing', 3), cache.get('changing', 4)]).toEqual([undefined, page]);
});

test('either kind can fill the cache, and together they stay within it', () => {
  const { cache, crawl, has } = smallCache();
  const count = () => [...cache.keys()].length;
  crawl(1000);
  expect(count()).toBe(98);
  for (let n = 100; n < 400; n++) cache.set(`own ${n}`, 1, page, true);
  expect(count()).toBe(99);
  expect(['own 100', 'own 310', 'own 399'].filter(has)).toEqual(['own 310', 'own 399']);
});

test('of those who miss an entry at once only the first makes it, unless that fails or is of another version', async () => {
  const cache = createCache();
  const made = [];
  const ask = (key, version, name) =>
    cached(cache, key, version, async () => {
      made.push(name);
      if (name === 'broken') throw new Error(name);
      return { name };
    }).then(
      (value) => value.name,
      () => 'failed',
    );
  const got = await Promise.all([
    ask('a', 1, 'first'),
    ask('a', 1, 'second'),
    ask('a', 2, 'newer'),
    ask('b', 1, 'broken'),
    ask('b', 1, 'next'),
  ]);
  expect(got).toEqual(['first', 'first', 'newer', 'failed', 'next']);
  expect(made).not.toContain('second');
});
