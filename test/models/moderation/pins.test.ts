import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, startForum } from '../../support/forum.js';

const BEER = 3;

/** Ann moderates Beer, which lies in General. */
async function withBeer() {
  const site = await startForum();
  const [root, ann, bob] = [
    await site.member('Root', 'ADMIN'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  await root.submit('/admin/categories/new', 'Save', {
    name: 'Beer',
    parentId: GENERAL,
    moderators: 'ann',
  });
  return { ...site, root, ann, bob };
}

test('a pin leads only its own category’s list, unless the forum’s moderators pin it everywhere', async () => {
  const { root, ann, bob, guest, script } = await withBeer();
  const [api, writer] = [await script(), await script(bob)];
  const rules = await bob.startThread('Rules', 'Text', BEER);
  for (let n = 1; n <= 21; n++)
    await writer.post('/threads', { title: `Ale ${n}`, body: 'Text', categoryId: BEER });
  /** Where it stands, on which the pages and the API agree. */
  async function placeIn(categoryId) {
    const path = categoryId ? `/categories/${categoryId}` : '/';
    const titles = [
      ...(await guest.get(path)).titles,
      ...(await guest.get(`${path}?page=2`)).titles,
    ];
    const listed = await api.all(
      `/threads?limit=${categoryId === BEER ? '1' : '9'}${categoryId ? `&categoryId=${categoryId}` : ''}`,
    );
    expect([listed.map(({ title }) => title), titles.length]).toEqual([titles, 22]);
    return titles.indexOf('Rules');
  }
  const places = async () => [await placeIn(BEER), await placeIn(GENERAL), await placeIn()];

  expect((await ann.submit(rules.path, 'Pin')).offers('Pin everywhere')).toBe(false);
  expect(await places()).toEqual([0, 21, 21]);
  expect((await api.get('/threads/1')).json).toMatchObject({
    pinned: true,
    pinnedEverywhere: false,
  });
  expect((await ann.post('/threads/1/pin', { everywhere: 'on' })).status).toBe(403);

  await root.submit(rules.path, 'Pin everywhere');
  expect(await places()).toEqual([0, 0, 0]);
  expect((await ann.post('/threads/1/pin/deletion')).status).toBe(403);

  await root.submit(rules.path, 'Unpin');
  await (await script(ann)).send('PUT', '/threads/1/pin');
  await ann.post('/threads/1', { title: 'Rules', categoryId: GENERAL });
  expect(await placeIn(GENERAL)).toBe(21);
});

test('a category moderator who puts a held post beyond their sight is told that it worked', async () => {
  const { root, ann, bob, forum, script } = await withBeer();
  const thread = await root.startThread('Ale', 'Text', BEER);
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const [one, two] = [await bob.reply(thread, 'Held'), await bob.reply(thread, 'Held too')];
  const place = { title: 'Aside', categoryId: GENERAL };
  const held = await bob.startThread('Held', 'Text', BEER);
  for (const page of [
    await ann.post(`/threads/${thread.id}/split`, { ...place, postIds: one.postId }),
    await ann.post(`/threads/${held.id}`, place),
  ])
    expect([page.status, page.message]).toEqual([200, expect.stringContaining('have been moved')]);
  const made = await (
    await script(ann)
  ).post(`/threads/${thread.id}/split`, { ...place, postIds: [two.postId] });
  expect([made.status, made.json.state]).toEqual([201, 'held']);
});
