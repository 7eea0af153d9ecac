import { expect, test } from 'vitest';
import { routes } from '../../src/routes/index.js';
import { startForum } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

async function withRememberCookie() {
  const site = await startForum();
  await (await site.member('Ann')).startThread();
  const ann = site.visitor();
  await ann.logIn('ann', PASSWORD, { rememberMe: 'on' });
  const cookies = await ann.jar.getCookies(site.url);
  const cookie = cookies.find(({ key }) => key === 'stoa.remember').cookieString();
  const page = await site.guest.get('/');
  const linked = page.$('link[rel=stylesheet], link[rel=icon], img[src^="/"]').toArray();
  const files = linked.map(({ attribs }) => attribs.href ?? attribs.src);
  return { ...site, cookie, files };
}

test('a stylesheet is served without logging a remembered browser in', async () => {
  const { visitor, cookie, files, db } = await withRememberCookie();
  const sessions = await db.session.count();
  const assets = files.filter((path) => /\.(css|svg)/.test(path));
  expect(assets.join()).toContain('.css');
  for (const path of assets) {
    const { headers } = await visitor({ cookie }).get(path);
    expect([headers.get('Cache-Control'), headers.getSetCookie()], path).toEqual([
      'public, max-age=31536000, immutable',
      [],
    ]);
  }
  expect(await db.session.count()).toBe(sessions);
});

test('no answer that sets a cookie may be kept by a shared cache, or used again unasked', async () => {
  const { visitor, cookie, files } = await withRememberCookie();
  const pages = routes
    .filter(({ method }) => method === 'get')
    .map(({ path }) => path.replace(/\{.*/, '').replace(/:\w+/, '1'));
  const lifetimes = new Set();
  for (const sent of [cookie, 'stoa.remember=ended', 'stoa.session=ended', '']) {
    for (const path of [...files, ...pages, '/nowhere', '/assets/nothing.css']) {
      const { headers } = await visitor({ cookie: sent }).get(path, { follow: false });
      if (headers.getSetCookie().length > 0) lifetimes.add(headers.get('Cache-Control'));
    }
  }
  expect([...lifetimes].sort()).toEqual(['no-store', 'private, no-cache']);
});
