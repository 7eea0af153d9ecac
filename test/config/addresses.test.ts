import { expect, test, vi } from 'vitest';
import { startForum } from '../support/forum.js';

const MOUNTED = { BASE_URL: 'http://127.0.0.1:{port}/forum/' };

test('under a path, every link, form, redirect and cookie stays under it', async () => {
  const { guest, member, url } = await startForum(MOUNTED);
  const ann = await member('Ann');
  const thread = await ann.startThread('Hello', 'See [the list](/categories)');
  for (const path of ['', '/categories', thread.path, '/users/1', '/preferences', '/nowhere']) {
    const { $ } = await ann.get(path);
    const addresses = $('[href], [src], [action], [formaction]')
      .toArray()
      .map(({ attribs }) =>
        (attribs.href ?? attribs.src ?? attribs.action ?? attribs.formaction).replace(
          new URL(url).origin,
          '',
        ),
      );
    expect(addresses.filter((address) => !/^(\/forum\/(?!forum)|#|data:)/.test(address))).toEqual(
      [],
    );
  }

  const login = await guest.get('/preferences');
  expect((await guest.jar.getCookies(url))[0].path).toBe('/forum');
  expect(
    (await login.submit('Log in', { username: 'ann', password: 'quiet harbour lantern' })).landedAt,
  ).toBe('/forum/preferences');
  expect((await guest.request(new URL('/threads', url))).status).toBe(404);
});

test('stored posts are rendered again when the forum moves to a path', async () => {
  const before = await startForum();
  const thread = await (await before.member('Ann')).startThread('Hello', '[list](/categories)');
  await before.stop();
  const { guest, db } = await startForum({ ...before.env, ...MOUNTED });
  expect((await guest.get(thread.path)).$('.post-body a').attr('href')).toBe('/forum/categories');
  await vi.waitFor(
    async () => expect((await db.post.findFirst()).html).toContain('/forum/categories'),
    30_000,
  );
});

test('behind a proxy that ends TLS the cookie is secure, and a wrong TRUST_PROXY is named', async () => {
  const forwarded = { headers: { 'X-Forwarded-Proto': 'https' } };
  const wrong = await startForum({ BASE_URL: 'https://example.org' });
  expect((await wrong.guest.get('/login', forwarded)).message).toContain('TRUST_PROXY');

  const right = await startForum({ BASE_URL: 'https://example.org', TRUST_PROXY: 'loopback' });
  const response = await fetch(`${right.url}/login`, forwarded);
  expect(response.headers.get('Set-Cookie')).toContain('Secure');
  expect(response.headers.get('Content-Security-Policy')).toContain('upgrade-insecure-requests');
});
