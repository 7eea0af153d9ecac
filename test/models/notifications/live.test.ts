import { expect, test } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { DAY } from '../../../src/base/time.js';
import { listenAs } from '../../support/events.js';
import { STAFF, startForum } from '../../support/forum.js';
import { times } from '../../support/search.js';

const QUICK = { pollIntervalMs: 20 };

async function withThread(variables) {
  const site = await startForum(variables, QUICK);
  const [ann, bob, root] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Root', 'ADMIN'),
  ];
  return { ...site, ann, bob, root, thread: await ann.startThread() };
}

test('a reply on one node reaches a page that is open on another, with the inbox’s count', async () => {
  const { env, ann, bob, root, thread } = await withThread();
  const other = await startForum({ ...env, PORT: String(await freePort()) }, QUICK);
  const stream = await listenAs(ann, '?thread=1', other.url);
  await bob.startThread('Elsewhere');
  const [one, two] = [await bob.reply(thread, 'One'), await bob.reply(thread, 'Two')];
  await stream.expectLast('replies', { ids: [one.postId, two.postId], label: '2 new replies' });
  await stream.expectLast('inbox', { unread: 1 });
  expect(stream.all('post')).toEqual([{ id: one.postId }, { id: two.postId }]);

  for (const { postId } of [one, two]) await root.deletePost(postId);
  await stream.expectLast('replies', { ids: [], label: '0 new replies' });
  await stream.expectLast('inbox', { unread: 0 });
  await other.stop();
  await stream.expectEnd();
  expect(stream.all('end')).toEqual([]);
});

test('a stream begins with what was written since its page was made, and tells of a held post once it is approved', async () => {
  const { member, ann, bob, root, thread } = await withThread();
  const after = (await ann.get(thread.path)).$('.new-replies').attr('data-after');
  await bob.reply(thread, 'Missed');
  await root.submit('/admin/settings', 'Save', { heldPosts: 1 });
  const stream = await listenAs(ann, `?thread=1&after=${after}`);
  await (await member('New')).reply(thread, 'Held');
  await root.reply(thread, 'Later');
  await stream.expectLast('replies', { ids: [2, 4], label: '2 new replies' });
  await root.post('/posts/3/approval');
  await stream.expectLast('post', { id: 3 });
});

test.each([
  ['its member logs out', ({ bob }) => bob.post('/logout')],
  ['its session runs out', ({ travel }) => travel(2 * DAY)],
  [
    'its member is suspended',
    ({ root, bob }) => root.post(`/users/${bob.id}/suspension`, { reason: 'No', days: 1 }),
  ],
  [
    'its thread moves out of sight',
    ({ root }) => root.submit('/threads/1/edit', 'Save', { categoryId: STAFF }),
  ],
  [
    'its category closes',
    ({ root }) =>
      root.submit('/admin/categories/1', 'Save', { isPublic: [], read: [], reply: [], start: [] }),
  ],
])('a stream ends, and tells nothing more, when %s', async (_, end) => {
  const site = await withThread();
  const stream = await listenAs(site.bob, '?thread=1');
  await stream.expectLast('inbox', { unread: 0 });
  await end(site);
  await site.fill(site.thread, site.root, 1);
  await stream.expectEnd();
  expect([stream.all('post'), stream.all('end')]).toEqual([[], [{}]]);
});

test('a conversation is followed only by those who are in it now', async () => {
  const { ann, bob, root, guest } = await withThread();
  await ann.post('/messages', { recipients: 'bob', title: 'Psst', body: 'Hi' });
  expect([(await listenAs(root, '?thread=2')).status, (await listenAs(guest)).status]).toEqual([
    404, 204,
  ]);
  const stream = await listenAs(bob, '?thread=2');
  await ann.post(`/threads/2/participants/${bob.id}/deletion`);
  await ann.post('/threads/2/posts', { body: 'Alone' });
  await stream.expectEnd();
  expect([stream.all('post'), (await listenAs(bob, '?thread=2')).status]).toEqual([[], 404]);
});

test('a member has 20 streams, and gets one back by closing one', async () => {
  const { forum, bob } = await withThread({ RATE_LIMITS: 'on' });
  const streams = await Promise.all(times(25, () => listenAs(bob)));
  expect(streams.filter(({ status }) => status === 200)).toHaveLength(20);
  streams.find(({ status }) => status === 200).close();
  await expect.poll(() => forum.listeners.size, { timeout: 20_000 }).toBe(19);
  expect((await listenAs(bob)).status).toBe(200);
});

test('telling 40 streams of a reply takes the queries that telling 2 does', async () => {
  const { bob, ann, thread, fill, logs } = await withThread({ LOG_LEVEL: 'trace' });
  const streams = await Promise.all(times(40, () => listenAs(bob, '?thread=1')));
  logs.length = 0;
  await fill(thread, ann, 1);
  for (const stream of streams) await stream.expectLast('post', { id: 2 });
  // One is the reply's own, and one the check of access for all of them.
  expect(logs.filter(({ query }) => query?.includes('AS "hasNotes"'))).toHaveLength(2);
  expect(logs.filter(({ query }) => query?.includes('FROM "Session"')).length).toBeLessThan(10);
});
