import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { routes } from '../../src/routes/index.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';
import { startTwilio } from '../support/twilio.js';

const pagePaths = (id = '1') =>
  routes
    .filter((route) => route.method === 'get')
    .map(({ path }) => path.replace(/\{.*\}/, '').replace(/:\w+/g, id));

test('every kind of answer carries the security headers', async () => {
  const { guest } = await startForum();
  for (const path of ['/', '/nowhere', '/preferences', '/assets/stoa.css', '/healthz', '/%']) {
    const { headers } = await guest.get(path, { follow: false });
    expect(headers.get('Content-Security-Policy')).toMatch(
      /^default-src 'none';(?!.*unsafe).*frame-ancestors 'none'/,
    );
    expect(headers.get('Strict-Transport-Security')).toBe('max-age=31536000');
    expect(Object.fromEntries(headers)).toMatchObject({
      'x-frame-options': 'DENY',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'content-security-policy': expect.stringContaining("object-src 'none';base-uri 'none'"),
    });
  }
});

test('a guest who only reads gets no cookie', async () => {
  const { guest, member, url, db } = await startForum();
  const thread = await (await member('Ann')).startThread();
  for (const path of [
    '/',
    thread.path,
    '/posts/1',
    '/categories',
    '/users/1',
    '/users/1/icon',
    '/nowhere',
  ])
    await guest.get(path);
  expect(await guest.jar.getCookies(url)).toEqual([]);
  expect(await db.session.count()).toBe(1);
});

/** Their pages exist only with a link, a directory or a record, so the refusal reads differently. */
const NEED_MORE =
  /^\/(setup|register\/confirmation|reset|confirm|admin\/(wording|webhooks)\/1|preferences\/(directory|passkeys\/1)|threads\/1\/participants)/;

test('no POST route works without the session’s own token', async () => {
  const forms = routes.filter(({ method, signed }) => method === 'post' && !signed);
  for (const route of forms) vi.spyOn(route, 'controller');
  onTestFinished(() => vi.restoreAllMocks());
  const { member } = await startForum({ ...(await startSmtp()).env, ...(await startTwilio()).env });
  const admin = await member('Root', 'ADMIN');
  const bob = await member('Bob');
  await bob.startThread();
  await admin.submit('/admin/roles/new', 'Save', { name: 'Spare' });
  await admin.submit('/admin/profile-fields/new', 'Save', { name: 'Spare' });
  const foreign = await bob.token();
  for (const { path, controller } of forms) {
    const target = path
      .replace('/users/:id', `/users/${bob.id}`)
      .replace('/roles/:id', '/roles/4')
      .replace(/:\w+/g, 1);
    controller.mockClear();
    for (const fields of [{}, { _csrf: foreign }]) {
      const body = new URLSearchParams(fields);
      const { status, message } = await admin.get(target, { method: 'POST', body });
      if (!NEED_MORE.test(target))
        expect(`${status} ${message}`, path).toMatch(/^403 This form had expired/);
    }
    expect(controller, path).not.toHaveBeenCalled();
  }
});

test('a POST from another site is refused even with a token, and its text is not shown', async () => {
  const { member, url } = await startForum();
  const ann = await member('Ann');
  await ann.startThread();
  const send = (headers) => ann.post('/threads/1/posts', { body: 'Planted' }, { headers });
  for (const headers of [
    { 'Sec-Fetch-Site': 'same-site' },
    { Origin: 'https://example.org' },
    { Origin: 'null' },
  ]) {
    const page = await send(headers);
    expect([page.status, page.html.includes('Planted')]).toEqual([403, false]);
  }
  for (const Origin of [url, url.replace('127.0.0.1', 'localhost')])
    expect((await send({ Origin })).redirectStatus).toBe(303);
});

test('no address, id or query value causes a 500', async () => {
  const { member } = await startForum();
  const admin = await member('Root', 'ADMIN');
  await admin.startThread();
  const names = [
    'page',
    'next',
    'category',
    'token',
    'v',
    'q',
    'sort',
    'action',
    'member',
    'role',
    'state',
  ];
  const queries = [
    '=-1',
    '=%00',
    '=99999999999999999999',
    '=2147483647',
    '=%FF',
    '=a&{}=b',
    '=__proto__',
  ].map((value) => names.map((name) => name + value.replace('{}', name)).join('&'));
  const ids = [
    '0',
    '-1',
    '2147483647',
    '2147483648',
    '1e3',
    '%00',
    '%E0%A4',
    '1-%00',
    '1-%25',
    'constructor',
  ];
  const paths = [
    ...ids.flatMap((id) => pagePaths(id)),
    ...queries.flatMap((query) => pagePaths().map((path) => `${path}?${query}`)),
  ];
  for (const path of new Set(paths)) expect((await admin.get(path)).status, path).toBeLessThan(500);
});

test('a body that is too large or malformed gets a designed page', async () => {
  const { member } = await startForum();
  const ann = await member('Ann');
  const large = await ann.post('/threads', { body: 'x'.repeat(1_100_000) });
  expect([large.status, large.texts('h1')]).toEqual([413, ['Too large']]);
  for (const type of [
    'application/json',
    'multipart/form-data',
    'multipart/form-data; boundary=x',
    'application/x-www-form-urlencoded; charset=x',
  ]) {
    const page = await ann.get('/preferences', {
      method: 'POST',
      body: '--x\r\n{',
      headers: { 'Content-Type': type },
    });
    expect([Math.floor(page.status / 100), page.texts('h1').length]).toEqual([4, 1]);
  }
});

test('a fault gets a designed page with the typed text and the id of its one log line', async () => {
  const { forum, member, logs } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const form = await ann.get('/threads/new');
  await forum.db.write((tx) => tx.$executeRaw`ALTER TABLE "Post" RENAME TO "Gone"`);
  const page = await form.submit('Start thread', { title: 'Hello', body: 'Precious' });
  expect([page.status, page.field('body')]).toEqual([500, 'Precious']);
  expect(page.text).not.toContain('Post');

  const id = page.headers.get('X-Request-Id');
  expect(page.text).toContain(id);
  await vi.waitFor(() =>
    expect(logs.filter((line) => line.id === id)).toMatchObject([
      { level: 50, method: 'POST', path: '/threads', status: 500, durationMs: expect.any(Number) },
    ]),
  );
  logs.length = 0;
});

test('pages of accounts, messages and staff work are not stored by the browser', async () => {
  const { member } = await startForum();
  const [root] = [await member('Root', 'ADMIN'), await member('Ann')];
  const { landedAt } = await root.submit('/messages/new', 'Send', {
    recipients: 'ann',
    title: 'Hush',
    body: 'Hush',
  });
  for (const path of [
    landedAt,
    '/messages',
    '/notifications',
    '/preferences/security',
    '/admin',
    '/moderation',
  ])
    expect((await root.get(path)).headers.get('Cache-Control'), path).toBe('no-store');
});

test('a refusal is logged with who was refused and why, and without what they typed', async () => {
  const { member, guest, script, logs } = await startForum();
  const ann = await member('Ann');
  await ann.get('/admin');
  await guest.register('Bob', { password: 'hush' });
  await (await script()).get('/me');
  await expect
    .poll(() => logs.filter(({ refused }) => refused), { timeout: 30_000 })
    .toMatchObject([
      { status: 403, memberId: ann.id, refused: expect.stringContaining('permission') },
      { status: 422, refused: 'fields: password' },
      { status: 401, refused: expect.stringContaining('token') },
    ]);
  expect(JSON.stringify(logs)).not.toContain('hush');
});

test('TRACE echoes nothing, and no folder or file of the program is served', async () => {
  const { url, guest } = await startForum();
  const [traced] = await once(request(url, { method: 'TRACE' }).end(), 'response');
  expect(traced.resume().statusCode).toBe(404);
  for (const path of [
    '/assets/',
    '/assets/..%2Fpackage.json',
    '/.git/HEAD',
    '/.env',
    '/data/stoa.db',
  ])
    expect((await guest.get(path)).status, path).toBe(404);
});
