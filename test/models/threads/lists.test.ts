import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { STAFF, startForum } from '../../support/forum.js';
import { plant, times } from '../../support/search.js';

async function withThreads() {
  const site = await startForum();
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  await plant(site.forum, [['Old and long', ...times(5, (n) => `Post ${n}`)]]);
  const [quiet, liked, talked] = [
    await ann.startThread('Quiet'),
    await ann.startThread('Liked'),
    await ann.startThread('Talked'),
  ];
  await mod.startThread('Hidden', 'Text', STAFF);
  for (const person of [bob, mod]) await person.post(`/posts/${liked.postId}/like`);
  await bob.reply(talked, 'Yes');
  await bob.post('/threads/1/posts', { body: 'A late reply' });
  return { ...site, ann, bob, mod, quiet, liked, talked };
}

test('Top orders by likes and replies, among the threads started in a period', async () => {
  const { guest, bob, mod, liked, travel, script } = await withThreads();
  const top = await (await guest.get('/')).follow('Top');
  expect(top.titles).toEqual(['Old and long', 'Liked', 'Talked', 'Quiet']);
  expect((await top.follow('Week')).titles).toEqual(['Liked', 'Talked', 'Quiet']);
  expect((await mod.get('/categories/2?list=top')).titles).toEqual(['Hidden']);
  const api = await script();
  expect(
    (await api.all('/threads?list=top&period=year&limit=2')).map(({ title, likeCount }) => [
      title,
      likeCount,
    ]),
  ).toEqual([
    ['Liked', 2],
    ['Talked', 0],
    ['Quiet', 0],
  ]);
  expect((await api.get('/threads?list=best')).status).toBe(422);

  for (const person of [bob, mod]) await person.post(`/posts/${liked.postId}/like/deletion`);
  expect((await guest.get('/?list=top&period=week')).titles).toEqual(['Talked', 'Liked', 'Quiet']);
  travel(8 * DAY);
  expect((await guest.get('/?list=top&period=week')).text).toContain('No thread was started');
  expect((await guest.get('/?list=top&period=month')).titles).toHaveLength(3);
});

test('Unanswered has the open threads without a reply that the reader can see', async () => {
  const { guest, mod, quiet, liked, talked } = await withThreads();
  expect((await (await guest.get('/')).follow('Unanswered')).titles).toEqual(['Liked', 'Quiet']);
  await mod.post(`/threads/${quiet.id}/lock`);
  await mod.deletePost(talked.postId + 2);
  await mod.submit(`/posts/${liked.postId}/edit`, 'Save', { tags: 'hops' });
  expect((await mod.get('/?list=unanswered')).titles).toEqual(['Hidden', 'Talked', 'Liked']);
  expect((await guest.get('/tags/hops?list=unanswered')).titles).toEqual(['Liked']);
  expect((await guest.get('/tags/none?list=unanswered')).status).toBe(404);
  expect((await guest.get('/?list=top&page=2000000000')).status).toBe(200);
});
