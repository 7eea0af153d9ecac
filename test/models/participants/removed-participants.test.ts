import { expect, test } from 'vitest';
import { unreadAmong } from '../../../src/models/following/unread.js';
import { startForum } from '../../support/forum.js';

async function withRemoval() {
  const site = await startForum();
  const [ann, bob, cat, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Cat'),
    await site.member('Mod', 'MODERATOR'),
  ];
  await ann.post('/messages', { recipients: 'bob, cat', title: 'Psst', body: 'Rude' });
  await ann.submit('/threads/1/participants', 'Remove');
  await ann.submit('/threads/1', 'Post reply', {
    body: 'Hush @bob',
    files: new File(['x'], 'hush.txt'),
  });
  await site.announce();
  return { ...site, ann, bob, cat, mod };
}

test('a removed participant reads what they had received, and learns nothing of the rest', async () => {
  const { bob, cat, script } = await withRemoval();
  const page = await (await bob.get('/messages')).follow('Psst');
  expect([page.posts, page.offers('Post reply'), page.text]).toEqual([
    ['Rude'],
    false,
    expect.stringContaining('You were removed'),
  ]);
  expect((await cat.get('/threads/1')).posts).toHaveLength(2);
  for (const path of ['/posts/2', '/attachments/1', '/threads/1/participants'])
    expect((await bob.get(path)).status).toBe(404);
  for (const path of ['/notifications', '/search?q=hush', '/unread'])
    expect((await bob.get(path)).texts('main li').join()).not.toMatch(/hush/i);
  expect((await bob.post('/threads/1/posts', { body: 'Back' })).status).toBe(403);
  const api = await script(bob);
  expect((await api.get('/threads/1')).json).toMatchObject({
    postCount: 1,
    lastPostId: 1,
    participants: [],
  });
  expect([
    (await api.all('/threads/1/posts')).length,
    await api.all('/conversations'),
    await api.all('/conversations/removed'),
  ]).toEqual([1, [], [{ id: 1, title: 'Psst' }]]);
});

test('a message that a member may not see is not unread for them', async () => {
  const { forum, viewerOf, bob, cat } = await withRemoval();
  const tagFor = async (reader) => (await unreadAmong(forum, await viewerOf(reader), [1])).get(1);
  expect(await tagFor(bob)).toBe('new');
  await bob.get('/threads/1');
  expect([await tagFor(bob), await tagFor(cat)]).toEqual([undefined, 'new']);
});

test('their report shows moderators only that part, which can no longer be edited', async () => {
  const { ann, bob, mod } = await withRemoval();
  expect((await ann.post('/posts/1', { body: 'Polite' })).status).toBe(403);
  await bob.submit('/posts/1/report', 'Send report', { reason: 'Rude' });
  expect((await mod.get('/threads/1')).posts).toEqual(['Rude']);
});

test('only the starter removes; adding again undoes it, and the removed can leave for good', async () => {
  const { ann, bob, cat, mod, script } = await withRemoval();
  const remove = async (who, { id }) =>
    (await (await script(who)).send('DELETE', `/threads/1/participants/${id}`)).status;
  expect([
    await remove(cat, ann),
    await remove(mod, cat),
    await remove(ann, ann),
    await remove(ann, bob),
  ]).toEqual([403, 404, 403, 404]);
  await ann.post('/threads/1/participants', { recipients: 'bob' });
  expect([
    (await bob.get('/threads/1')).posts.length,
    (await ann.post('/posts/1', { body: 'Polite' })).status,
  ]).toEqual([2, 200]);
  expect(await remove(ann, bob)).toBe(204);
  await bob.submit('/messages', 'Leave for good');
  expect((await bob.get('/threads/1')).status).toBe(404);
});

test('only whoever removed a member adds them again, and participants alone see who came and went', async () => {
  const { ann, bob, cat, mod } = await withRemoval();
  const addBob = (who) => who.submit('/threads/1/participants', 'Add', { recipients: 'bob' });
  const linesFor = async (who) =>
    (await who.get('/threads/1'))
      .texts('.thread-note')
      .map((line) => line.replace(/[\u2068\u2069]|\..*/g, ''));
  await cat.submit('/posts/1/report', 'Send report', { reason: 'Rude' });
  expect([await linesFor(bob), await linesFor(mod)]).toEqual([[], []]);
  await bob.submit('/messages', 'Leave for good');
  expect((await addBob(cat)).error('recipients')).toContain('Only whoever removed @bob');
  expect((await bob.get('/threads/1')).status).toBe(404);

  await addBob(ann);
  await bob.submit('/threads/1/participants', 'Leave the conversation');
  await addBob(cat);
  expect(await linesFor(bob)).toEqual([
    'Ann removed Bob',
    'Ann added Bob',
    'Bob left',
    'Cat added Bob',
  ]);
});
