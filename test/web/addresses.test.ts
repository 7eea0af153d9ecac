import { expect, test } from 'vitest';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

async function forumWithContent() {
  const site = await startForum({}, NO_BACKGROUND);
  const ann = await site.member('Ann');
  const fields = { title: 'A long thread', body: 'The start', tags: 'ale' };
  await ann.submit('/threads/new', 'Start thread', fields);
  const thread = { id: 1, path: '/threads/1-a-long-thread' };
  await site.fill(thread, ann, 21);
  return { ...site, thread };
}

test('a guest gets one cached page, whatever else is in the query', async () => {
  const { forum, guest, thread } = await forumWithContent();
  const cachedPages = () => [...forum.cache.keys()].filter((key) => key.startsWith('response'));
  const pages = {
    [thread.path]: ['?fbclid=a', '?page=1', '?page=x', '?list=top', '?a=1&a=2'],
    [`${thread.path}?page=2`]: ['&utm_source=a'],
    '/': ['?fbclid=a', '?list=latest', '?list=nonsense', '?period=week'],
    '/?list=top': ['&period=all', '&page=01', '&x'],
    '/categories': ['?page=2'],
    '/tags/ale': ['?fbclid=a'],
    '/feed.xml': ['?page=2'],
    '/sitemap.xml': ['?fbclid=a'],
  };
  for (const [path, extras] of Object.entries(pages)) {
    const [first, ...others] = extras;
    const { html, status } = await guest.get(path + first);
    expect([status, html.includes('fbclid')]).toEqual([200, false]);
    for (const extra of ['', ...others]) await guest.get(path + extra);
  }
  expect(
    cachedPages()
      .map((key) => key.split(' ').at(-1))
      .sort(),
  ).toEqual(Object.keys(pages).sort());
  expect((await guest.get(`${thread.path}?page=2&a=1`)).html).toContain('Filler 21');
});

test.each(['/tags/ALE', '/tags/ale?page=9', '/tags/ale/'])(
  '%s leads to the tag’s one address',
  async (path) => {
    const { guest } = await forumWithContent();
    expect(await guest.get(path)).toMatchObject({ redirectStatus: 301, landedAt: '/tags/ale' });
  },
);

test('a crawler that obeys robots.txt finds every post, and every page at its canonical address', async () => {
  const { guest, url, forum } = await forumWithContent();
  const rules = (await guest.get('/robots.txt')).html.split('User-agent: *')[1];
  const closed = [...rules.matchAll(/^Disallow: (.*)/gm)].map(
    ([, path]) => new RegExp(`^${path.replaceAll('?', '\\?').replaceAll('*', '.*')}`),
  );
  const [found, articles] = [new Set(['/']), []];
  for (const path of found) {
    const page = await guest.get(path, { follow: false });
    const canonical = page.$('[rel=canonical]').attr('href');
    const isIndexed = page.$('[name=robots][content=noindex]').length === 0;
    expect([path, page.status]).toEqual([path, 200]);
    if (isIndexed) expect(canonical).toBe(forum.config.origin + path);
    articles.push(
      ...page
        .$('article.post')
        .toArray()
        .map(({ attribs }) => attribs.id),
    );
    for (const { attribs } of page.$('a[href]').toArray()) {
      const { pathname, search } = new URL(attribs.href, url + path);
      if (!closed.some((rule) => rule.test(pathname + search))) found.add(pathname + search);
    }
  }
  expect([articles.length, new Set(articles).size]).toEqual([22, 22]);
});
