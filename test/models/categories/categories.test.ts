import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { startForum } from '../../support/forum.js';

const NEWS = 3;

test('each category says who may read, reply and start threads', async () => {
  const { guest, member } = await startForum();
  const [root, mod, ann] = [
    await member('Root', 'ADMIN'),
    await member('Mod', 'MODERATOR'),
    await member('Ann'),
  ];
  await root.submit('/admin/categories/new', 'Save', { name: 'News', start: ROLE.MODERATOR });
  const thread = await mod.startThread('Notice', 'Text', NEWS);
  expect((await ann.get('/threads/new')).texts('option')).toEqual(['General']);
  expect((await ann.get(`/categories/${NEWS}`)).offers('New thread')).toBe(false);
  expect((await ann.reply(thread, 'Thanks')).posts).toHaveLength(2);

  await root.submit(`/admin/categories/${NEWS}`, 'Save', { isPublic: [], reply: [] });
  expect((await guest.get(thread.path)).status).toBe(404);
  expect((await ann.get(thread.path)).text).toContain('You cannot reply');
  expect((await ann.post(`/threads/${thread.id}/posts`, { body: 'Again' })).status).toBe(403);
  const contradiction = await root.submit(`/admin/categories/${NEWS}`, 'Save', {
    read: ROLE.MODERATOR,
    reply: ROLE.USER,
  });
  expect(contradiction.error('read')).toContain('USER may write here but not read');
  await contradiction.submit('Save', { reply: [] });
  expect([(await ann.get(thread.path)).status, (await mod.get(thread.path)).status]).toEqual([
    404, 200,
  ]);
});

test('categories are ordered, and deleting one moves its threads', async () => {
  const { guest, member } = await startForum();
  const root = await member('Root', 'ADMIN');
  await root.submit('/admin/categories/new', 'Save', { name: 'News' });
  expect(
    (await root.submit('/admin/categories/new', 'Save', { name: 'NEWS' })).error('name'),
  ).toContain('Another');
  const thread = await root.startThread('Notice', 'Text', NEWS);
  for (let times = 0; times < 2; times++)
    await root.submit('/admin/categories', 'Up', {}, `#category-${NEWS}`);
  expect((await guest.get('/categories')).texts('h2')).toEqual(['News', 'General']);

  const form = await root.get(`/admin/categories/${NEWS}/deletion`);
  for (const categoryId of ['', NEWS])
    expect((await form.submit('Delete category', { categoryId })).status).toBe(422);
  await form.submit('Delete category', { categoryId: 1 });
  expect((await guest.get(thread.path)).texts('.category')).toEqual(['General']);
  expect((await guest.get('/categories')).text).toContain('1 thread 1 post');
});

test('an address in a description is a link, and the rest stays text', async () => {
  const { member, guest } = await startForum();
  const description = 'The <b>map</b> (https://example.org/map?a=1&b=2), not javascript:alert(1).';
  await (await member('Root', 'ADMIN')).submit('/admin/categories/1', 'Save', { description });
  for (const path of ['/categories', '/categories/1']) {
    const page = await guest.get(path);
    expect([page.texts('main p[dir]'), page.$('main p[dir] a').attr('href')]).toEqual([
      [description],
      'https://example.org/map?a=1&b=2',
    ]);
  }
});
