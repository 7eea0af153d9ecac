import { expect, test } from 'vitest';
import { NO_BACKGROUND, startForum } from '../../support/forum.js';

const marks = async (visitor, path = '/') => (await visitor.get(path)).texts('.thread-row .fresh');

test('lists mark what is new or unread, and lead to the first unread post', async () => {
  const { member, fill, guest } = await startForum();
  const ann = await member('Ann');
  await ann.startThread('Before Bob');
  const bob = await member('Bob');
  const thread = await ann.startThread('Long');
  const posts = await fill(thread, ann, 24);
  expect([await marks(bob), await marks(ann), await marks(guest)]).toEqual([['New'], [], []]);
  await bob.get(thread.path);
  const list = await bob.get('/unread');
  expect(list.titles).toEqual(['Long']);
  expect((await list.follow('Unread posts')).landedAt).toBe(
    `${thread.path}?page=2#post-${posts[19]}`,
  );
  await bob.get(thread.path);
  expect([await marks(bob, '/categories/1'), (await bob.get('/unread')).titles]).toEqual([[], []]);
  await ann.deletePost((await ann.reply(thread, 'Oops')).postId);
  expect(await marks(bob)).toEqual([]);
});

test('reading a page again writes nothing', async () => {
  const { member, logs, announce } = await startForum({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread('Hello', '@bob');
  await announce();
  // A login's first page writes its session.
  await bob.get('/');
  const writes = async () => {
    logs.length = 0;
    await bob.get(thread.path);
    return logs.filter(({ query }) => /^(INSERT|UPDATE)/.test(query)).length;
  };
  expect([await writes(), await writes()]).toEqual([2, 0]);
});

test('marking all read can be undone, and what is muted is never unread', async () => {
  const { member } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const [one] = [await ann.startThread('One'), await ann.startThread('Two')];
  const cleared = await bob.submit('/unread', 'Mark all read');
  expect([cleared.titles, await marks(bob)]).toEqual([[], []]);
  expect((await cleared.submit('Undo')).titles).toEqual(['Two', 'One']);
  await bob.submit('/categories/1', 'Mute: tell me of nothing');
  await bob.post(`/threads/${one.id}/watch`, { watch: 'watching' }, { follow: false });
  expect([(await bob.get('/unread')).titles, await marks(bob)]).toEqual([['One'], ['New']]);
});

test('new posts on an earlier page stay unread, and the page says so and can skip them', async () => {
  const { member, fill, db } = await startForum();
  const [ann, bob, cat] = [await member('Ann'), await member('Bob'), await member('Cat')];
  const thread = await ann.startThread('Long');
  await fill(thread, ann, 17);
  for (const reader of [bob, cat]) await reader.get(thread.path);
  const [nineteenth] = await fill(thread, ann, 5);
  const second = `${thread.path}?page=2`;
  for (const reader of [bob, bob, cat])
    expect((await reader.get(second)).text).toContain('2 earlier posts are still unread');
  expect(await marks(bob)).toEqual(['Unread posts']);

  const resumed = await (await bob.get(second)).follow('2 earlier posts are still unread.');
  expect(resumed.landedAt).toBe(`${thread.path}#post-${nineteenth}`);
  expect((await cat.submit(second, 'Skip them')).text).not.toContain('still unread');
  expect([await marks(bob), await marks(cat), await db.readMark.count()]).toEqual([[], [], 2]);
});

test('in whatever order pages are opened, unread is what was never shown', async () => {
  const { member, fill } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread('Long');
  await fill(thread, ann, 80);
  const skippedAt = async (page) =>
    Number(
      /(\d+) earlier post/.exec((await bob.get(`${thread.path}?page=${page}`)).text)?.[1] ?? 0,
    );
  const skipped = [];
  for (const page of [3, 5, 1, 5, 4, 5, 2, 5]) skipped.push(await skippedAt(page));
  expect([skipped, await marks(bob)]).toEqual([[40, 60, 0, 40, 20, 20, 0, 0], []]);
});

test('marking all read covers only what its page could list, and an older tab takes nothing back', async () => {
  const { member, travel } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  await ann.startThread('Listed');
  const older = await bob.get('/unread');
  travel(1000);
  await ann.startThread('Later');
  const cleared = await older.submit('Mark all read');
  expect([cleared.titles, cleared.offers('Undo')]).toEqual([['Later'], true]);
  const oldest = await bob.get('/unread');
  travel(1000);
  await ann.startThread('Latest');
  await bob.submit('/unread', 'Mark all read');
  expect((await oldest.submit('Mark all read')).titles).toEqual([]);
});
