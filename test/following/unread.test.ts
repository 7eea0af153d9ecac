import { expect, test } from 'vitest';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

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
