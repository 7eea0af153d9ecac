import { expect, test } from 'vitest';
import { STAFF, startForum } from '../../support/forum.js';

test('threads are listed by their latest post, 20 to a page', async () => {
  const { guest, member } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const oldest = await ann.startThread('Thread 1');
  for (let n = 2; n <= 21; n++) await ann.startThread(`Thread ${n}`);
  await bob.reply(oldest, 'Bump');

  const first = await guest.get('/threads');
  expect(first.titles).toHaveLength(20);
  expect(first.texts('.thread-row')[0]).toBe('Thread 1 General 1 reply now Bob');
  expect(
    first
      .$('.participants')
      .first()
      .find('img')
      .toArray()
      .map(({ attribs }) => attribs.alt),
  ).toEqual(['Ann', 'Bob']);
  expect((await first.follow('Next')).titles).toEqual(['Thread 2']);
  expect((await guest.get('/?page=99')).landedAt).toBe('/?page=2');
  expect((await guest.get('/categories/1?page=2')).landedAt).toBe('/categories/1-general?page=2');
});

test('a thread is paged, and a permanent link finds the page of its post', async () => {
  const { guest, member, fill } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread('Long talk');
  const ids = await fill(thread, ann, 20);

  const first = await guest.get(thread.path);
  expect(first.posts).toHaveLength(20);
  expect(first.$('article img.icon')).toHaveLength(20);
  expect(new Set(first.texts('article .name'))).toEqual(new Set(['Ann']));
  expect((await guest.get(`/posts/${ids[18]}`)).landedAt).toBe(
    `/threads/1-long-talk#post-${ids[18]}`,
  );
  expect((await guest.get(`/posts/${ids[19]}`)).landedAt).toBe(
    `/threads/1-long-talk?page=2#post-${ids[19]}`,
  );
  for (const path of ['/threads/1?page=2', '/threads/1-old-name?page=2', `${thread.path}?page=7`]) {
    expect((await guest.get(path)).landedAt).toBe(`${thread.path}?page=2`);
  }
});

test('any title gives a working address', async () => {
  const { guest, member } = await startForum();
  const ann = await member('Ann');
  for (const title of [
    '???',
    '今天天气很好',
    '100% / ../ #1',
    '🍺',
    'İstanbul ǅ ß ½',
    '<b>new</b>',
    '𠮷'.repeat(200),
    'مرحبا',
  ]) {
    const page = await guest.get((await ann.startThread(title)).path, { follow: false });
    expect(page.texts('h1')).toEqual([title]);
  }
});

test('a staff thread is like a missing one to everyone else', async () => {
  const { guest, member } = await startForum();
  const [mod, ann] = [await member('Mod', 'MODERATOR'), await member('Ann')];
  const thread = await mod.startThread('Secret plan', 'Secret text', STAFF);
  expect((await mod.get('/')).titles).toEqual(['Secret plan']);

  for (const outsider of [guest, ann]) {
    const missing = await outsider.get('/threads/999');
    for (const path of [
      `/threads/${thread.id}`,
      `/posts/${thread.postId}`,
      `/categories/${STAFF}`,
    ]) {
      expect(await outsider.get(path)).toMatchObject({ status: 404, text: missing.text });
    }
    for (const path of ['/', '/categories', `/users/${mod.id}`])
      expect((await outsider.get(path)).html).not.toMatch(/Secret|Staff/);
  }
  expect((await ann.post(`/threads/${thread.id}/posts`, { body: 'Me too' })).status).toBe(404);
  expect(
    (await ann.post('/threads', { title: 'In', body: 'Me too', categoryId: STAFF })).error(
      'categoryId',
    ),
  ).toContain('Choose');
  const login = await (await guest.get(thread.path)).follow('Log in and try again');
  expect(login.field('next')).toBe(thread.path);
});

test('a profile shows recent posts and never the address', async () => {
  const { guest, member } = await startForum();
  const ann = await member('Ann');
  await ann.reply(await ann.startThread('Hello', 'One'), 'Two');
  const profile = await guest.get(`/users/${ann.id}`);
  expect(profile.texts('.excerpt')).toEqual(['Two', 'One']);
  expect(profile.html).not.toContain(ann.email);
});
