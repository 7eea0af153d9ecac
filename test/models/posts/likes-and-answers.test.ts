import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

test('a post is liked once by each other member, and a like can be taken back', async () => {
  const { member, guest } = await startForum();
  const [ann, bob, cat] = [await member('Ann'), await member('Bob'), await member('Cat')];
  const thread = await ann.startThread();
  const likes = async () => (await guest.get(thread.path)).texts('.likes').join();
  await Promise.all([bob, bob, cat].map((each) => each.post('/posts/1/like')));
  expect([await likes(), (await ann.post('/posts/1/like')).status]).toEqual(['2 likes', 403]);
  expect((await bob.submit(thread.path, 'Unlike')).offers('Like')).toBe(true);
  expect(await likes()).toBe('1 like');
  await cat.post('/preferences/deletion', { posts: 'anonymise' });
  expect(await likes()).toBe('');
});

test('whoever asked marks the answer, which lasts while that post does', async () => {
  const { member, guest } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread();
  const { postId } = await bob.reply(thread, 'Like so');
  expect([
    (await bob.post(`/posts/${postId}/answer`)).status,
    (await ann.post('/posts/1/answer')).status,
  ]).toEqual([403, 403]);
  expect((await ann.submit(thread.path, 'Mark as answer')).texts(`#post-${postId} .tag`)).toEqual([
    'Answer',
  ]);
  expect((await (await guest.get('/')).follow('Solved')).landedAt).toContain(`#post-${postId}`);
  expect((await ann.submit(thread.path, 'Unmark as answer')).offers('Solved')).toBe(false);
  await ann.submit(thread.path, 'Mark as answer');
  await bob.deletePost(postId);
  expect((await guest.get('/')).offers('Solved')).toBe(false);
});

test('tags are tidied, listed, limited and edited', async () => {
  const { member, guest } = await startForum();
  const ann = await member('Ann');
  const start = (tags) =>
    ann.submit('/threads/new', 'Start thread', { title: 'T', body: 'B', tags });
  await start(' #Pale  Ale, pale-ale，C#، 啤酒 ,');
  await start('c#');
  const index = await (await guest.get('/categories')).follow('Tags');
  expect(index.texts('.tag-list li')).toEqual(['c# 2', 'pale-ale 1', '啤酒 1']);
  expect((await index.follow('c#')).titles).toHaveLength(2);
  expect([(await start('a,b,c,d,e,f')).error('tags'), (await start('..')).error('tags')]).toEqual([
    'Use at most 5 tags.',
    'A tag needs a letter or a digit.',
  ]);
  expect(
    (await ann.submit('/posts/1/edit', 'Save', { tags: '' })).texts('.heading').join(),
  ).not.toContain('#');
  expect((await guest.get('/tags/pale-ale')).status).toBe(404);
});
