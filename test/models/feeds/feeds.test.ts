import { load } from 'cheerio';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';

/** A strict parser reads it first, and throws at anything that is not well formed. */
function xml({ html }) {
  new SaxesParser({ xmlns: true }).write(html).close();
  const $ = load(html, { xml: true });
  return (selector) =>
    $(selector)
      .toArray()
      .map((element) => $(element).text());
}

test('feeds are well formed whatever is posted, and lose a removed post at once, as do sitemap and profile', async () => {
  const { member, guest, url } = await startForum({ BASE_URL: 'http://127.0.0.1:{port}/forum' });
  const ann = await member('Ann');
  const thread = await ann.startThread(
    '<A> & "B" ]]>',
    'Odd &#12; &#xFFFE; \u0007 ]]> <![CDATA[ &nbsp; 🍺',
  );
  const { postId } = await ann.reply(thread, 'Regrettable');
  const paths = ['/feed.xml', '/categories/1/feed.xml', `/threads/${thread.id}/feed.xml`];
  for (const path of paths) {
    const page = await guest.get(path);
    expect(page.headers.get('Content-Type')).toContain('application/atom+xml');
    expect(xml(page)('entry > title')).toEqual(['Re: <A> & "B" ]]>', '<A> & "B" ]]>']);
    expect(xml(page)('entry > id')[0]).toBe(`${url}/posts/${postId}`);
    expect(xml(page)('feed > id, feed > title, feed > updated')).toHaveLength(3);
  }
  expect(xml(await guest.get('/sitemap.xml'))('loc')).toEqual([
    `${url}/`,
    `${url}/categories/1-general`,
    url + thread.path,
  ]);
  expect((await guest.get('/robots.txt')).html).toContain(
    `Disallow: /forum/api/\nSitemap: ${url}/sitemap.xml`,
  );

  await ann.deletePost(postId);
  for (const path of [...paths, '/users/1', '/search?author=ann'])
    expect((await guest.get(path)).html).not.toContain('Regrettable');
  await ann.deletePost(thread.postId);
  expect(xml(await guest.get('/sitemap.xml'))('loc')).toHaveLength(2);
  expect(xml(await guest.get('/feed.xml'))('entry')).toEqual([]);
});

test('the sitemap is split by blocks of threads, loses none, and names no part that guests cannot read', async () => {
  const { forum, guest } = await startForum();
  const add = (count, categoryId = GENERAL) =>
    forum.db.write(async (tx) => {
      await tx.$executeRaw`
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
        INSERT INTO "Thread" ("categoryId", "title", "state", "lastPostAt")
        SELECT ${categoryId}, 'T', 'visible', ${new Date()} FROM n`;
      await tx.category.update({
        where: { id: categoryId },
        data: { threadCount: { increment: count } },
      });
    });
  const locations = async (address) =>
    [...(await guest.request(address)).html.matchAll(/<loc>(.*?)</g)].map(([, each]) => each);
  await add(1023);
  await add(1024, STAFF);
  await add(3 * 1024);
  expect(await locations(`${guest.base}/sitemap.xml`)).toHaveLength(4097);
  await add(1);
  const parts = xml(await guest.get('/sitemap.xml'))('sitemapindex > sitemap > loc');
  expect(parts.map((part) => part.split('?')[1])).toEqual([1, 3, 4, 5, 6].map((n) => `part=${n}`));
  expect(new Set((await Promise.all(parts.map(locations))).flat()).size).toBe(4098);
  expect((await guest.get('/sitemap.xml?part=2')).status).toBe(404);
});

test('a thread names its address, and describes itself to previews and search engines', async () => {
  const { member, guest, fill, forum } = await startForum();
  const ann = await member('Ann');
  const title = '</script> & "quotes"';
  const thread = await ann.startThread(title, 'See [this](https://example.org) <now>');
  await fill(thread, ann, 20);
  const { $ } = await guest.get(`${thread.path}?utm_source=x`);
  expect($('link[rel=canonical]').attr('href')).toBe(forum.config.origin + thread.path);
  expect(
    ['title', 'description'].map((name) => $(`[property="og:${name}"]`).attr('content')),
  ).toEqual([title, 'See this <now>']);
  expect(JSON.parse($('[type="application/ld+json"]').text())).toMatchObject({
    '@type': 'DiscussionForumPosting',
    headline: title,
    author: { name: 'Ann' },
    commentCount: 20,
  });
  expect($('link[rel=alternate]').attr('href')).toBe('/threads/1/feed.xml');
  expect($('.post-body a').attr('rel')).toBe('nofollow ugc');
  expect(
    (await guest.get(`${thread.path}?page=2`)).$('link[rel=canonical]').attr('href'),
  ).toContain('?page=2');
  expect((await guest.get('/search?q=x')).$('[name=robots]').attr('content')).toBe('noindex');
});

test('a feed leaves spoilers out', async () => {
  const { member, guest } = await startForum();
  await (await member('Ann')).startThread('Ending', 'It was ||the butler||.\n\n>! With a ladder');
  expect(xml(await guest.get('/feed.xml'))('content')).toEqual([
    '<p>It was ▒▒▒.</p>\n<p>▒▒▒</p>\n',
  ]);
});
