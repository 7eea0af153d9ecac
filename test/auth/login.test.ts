import { setTimeout as sleep } from 'node:timers/promises';
import bcrypt from 'bcrypt';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY } from '../../src/base/time.js';
import { MOST_GUEST_SESSIONS } from '../../src/models/logins/sessions.js';
import { storeSettings } from '../../src/models/site/site.js';
import { startForum } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

test('registering logs you in as a USER with a unique handle made from your name', async () => {
  const { visitor } = await startForum();
  const names = {
    'Zoë  O’Hara': '@zoë_ohara',
    'ZOË OHARA': '@zoë_ohara_2',
    林小雨: '@林小雨',
    '🍺🍺': '@member',
  };
  for (const [index, [name, handle]] of Object.entries(names).entries()) {
    const page = await visitor().register(name, { email: `m${index}@example.org` });
    expect(page.texts('.menu .quiet, .menu .tag')).toEqual([handle, 'Member']);
  }
});

test('an address is one account in any letter case, and the handle logs in too', async () => {
  const { visitor } = await startForum();
  await visitor().register('Ann', { email: 'Ann@Example.com' });
  for (const username of ['ann@example.com ', 'ANN', '@ann'])
    expect((await visitor().logIn(username)).landedAt).toBe('/');
  expect(
    (await visitor().register('Other', { email: 'ANN@example.com' })).error('email'),
  ).toContain('already has an account');
});

test('a bad registration names each wrong field and never echoes the password', async () => {
  const { guest, db } = await startForum();
  const page = await guest.register('A', { email: 'nope', password: 'shorty7' });
  expect(page.status).toBe(422);
  expect(['email', 'displayName', 'password'].map((name) => page.error(name))).toEqual([
    'Enter an e-mail address, like name@example.org.',
    'Use at least 2 characters.',
    'Use at least 8 characters.',
  ]);
  expect(page.field('email')).toBe('nope');
  expect(page.html).not.toContain('shorty7');
  expect(await db.member.count()).toBe(0);
});

test.each(['a'.repeat(255), '密'.repeat(25), 'with\0nul inside '])(
  'the last character of a password counts',
  async (start) => {
    const { visitor } = await startForum();
    await visitor().register('Ann', { password: `${start}x` });
    expect((await visitor().logIn('ann', `${start}y`)).status).toBe(422);
    expect((await visitor().logIn('ann', `${start}x`)).landedAt).toBe('/');
  },
);

test('a wrong password and an unknown address get the same answer for the same work', async () => {
  const { guest, member } = await startForum();
  await member('Ann');
  const compare = vi.spyOn(bcrypt, 'compare');
  onTestFinished(() => compare.mockRestore());
  const wrong = await guest.logIn('ann@example.org', 'not the password');
  const unknown = await guest.logIn('bob@example.org', 'not the password');
  expect(wrong.message).toContain('not right');
  expect(unknown).toMatchObject({ status: wrong.status, text: wrong.text });
  expect(compare.mock.calls.map(([, hash]) => [bcrypt.getRounds(hash), hash.length])).toEqual([
    [4, 60],
    [4, 60],
  ]);
});

test('login returns to the page you wanted, and never to another site', async () => {
  const { visitor, member } = await startForum();
  await member('Ann');
  const credentials = { username: 'ann', password: PASSWORD };
  expect((await visitor().submit('/threads/new?category=1', 'Log in', credentials)).landedAt).toBe(
    '/threads/new?category=1',
  );
  for (const next of [
    'https://example.org',
    '//example.org',
    '/\\example.org',
    '/\t/example.org',
    '/..//example.org',
  ]) {
    const page = await visitor().post('/login', { ...credentials, next }, { follow: false });
    expect(page.headers.get('Location')).toBe('/');
  }
});

test('session id and token change at login and at logout, and the old ones are dead', async () => {
  const { guest, member, visitor, url } = await startForum();
  await member('Ann');
  const state = async () => ({
    token: await guest.token(),
    cookie: await guest.jar.getCookieString(url),
  });
  const before = await state();
  await guest.logIn('ann');
  const during = await state();
  expect((await guest.post('/logout', { _csrf: before.token })).status).toBe(403);
  await guest.get('/logout');
  expect(await guest.name()).toBe('Ann');

  expect((await guest.submit('/', 'Log out')).message).toBe('You have been logged out.');
  expect(new Set([before, during, await state()].map(({ cookie }) => cookie)).size).toBe(3);
  expect(await visitor({ cookie: during.cookie }).name()).toBeUndefined();
  expect(
    (await guest.post('/login', { username: 'ann', password: PASSWORD, _csrf: during.token }))
      .status,
  ).toBe(403);
});

test('with a slow database the redirect waits until the session is saved', async () => {
  const { forum, guest, member } = await startForum();
  await member('Ann');
  const { write } = forum.db;
  forum.db.write = (work) => sleep(200).then(() => write(work));
  expect((await guest.logIn('ann')).texts('.menu-name')).toEqual(['Ann']);
  expect((await guest.submit('/', 'Log out')).message).toBe('You have been logged out.');
});

test('crawlers on the login page store nothing, and a person’s form outlasts them', async () => {
  const { db, guest, visitor, member, travel } = await startForum();
  await member('Ann');
  const form = await guest.get('/login');
  for (const path of ['/login', '/register', '/login?next=/a']) await visitor().get(path);
  expect(await db.session.count({ where: { deviceId: null } })).toBe(0);
  const login = { username: 'ann', password: PASSWORD };
  const _csrf = form.$('[name=_csrf]').val();
  const other = visitor();
  expect((await other.post('/login', { ...login, _csrf })).status).toBe(403);

  travel(6 * DAY);
  expect((await form.submit('Log in', login)).texts('.menu-name')).toEqual(['Ann']);
  const late = await other.get('/login');
  travel(2 * DAY);
  expect((await late.submit('Log in', login)).status).toBe(403);
});

test('two of a guest’s forms can be the first to leave a notice at once', async () => {
  const { guest } = await startForum();
  const _csrf = await guest.token();
  const send = (tab) =>
    guest.get('/login/link/deletion', {
      method: 'POST',
      body: new URLSearchParams({ _csrf, tab }),
    });
  const pages = await Promise.all(['1', '2', '3'].map(send));
  expect(pages.map(({ redirectStatus }) => redirectStatus)).toEqual([303, 303, 303]);
});

test('guests’ sessions are swept when old, and bounded in number', async () => {
  const { forum, db, member, travel } = await startForum();
  const ann = await member('Ann');
  const data = Array.from({ length: MOST_GUEST_SESSIONS }, (_, n) => ({
    id: `${n}`,
    data: '{}',
    usedAt: new Date(),
    endsAt: new Date(),
    expiresAt: new Date(Date.now() + 600_000 + n),
  }));
  await forum.db.write((tx) => tx.session.createMany({ data }));
  const logOut = async (name) => (await member(name)).submit('/', 'Log out');
  await logOut('Bob');
  expect(await db.session.count({ where: { deviceId: null } })).toBe(MOST_GUEST_SESSIONS);
  travel(3 * 3600 * 1000);
  await logOut('Cy');
  expect(await db.session.count({ where: { deviceId: null } })).toBe(1);
  expect(await ann.name()).toBe('Ann');
});

test('a password may not be the forum’s name, its host or the program’s, however it is dressed up', async () => {
  const { forum, guest, member } = await startForum();
  await forum.db.write((tx) => storeSettings(tx, { name: 'Mill Lane' }));
  for (const password of ['MillLane2031!', 'mill-lane forum', 'Localhost#8080', 'stoa.stoa.7'])
    expect((await guest.register('Ann', { password })).error('password')).toContain('forum’s name');
  const change = (bob, password) =>
    bob.submit('/preferences/password', 'Change password', { currentPassword: PASSWORD, password });
  const bob = await member('Bob');
  expect((await change(bob, 'milllane99')).status).toBe(422);
  expect((await change(bob, 'mill lane has slugs')).redirectStatus).toBe(303);
});
