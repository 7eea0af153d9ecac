import { expect, test } from 'vitest';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';

async function withThread(fillers = 0) {
  const site = await startForum();
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  const thread = await ann.startThread('Long', `${'A long question. '.repeat(30)}The end.`);
  await site.fill(thread, ann, fillers);
  return { ...site, ann, bob, mod, thread };
}

const notesOn = (page) =>
  page.texts('.thread-note').map((text) => text.replace(/ \d+ \w+ \d{4}.*/, ''));
const dataOn = (page) => JSON.parse(page.$('[type="application/ld+json"]').text());

test('Reply on a post links the two both ways across pages, and tells its author', async () => {
  const { guest, ann, bob, mod, thread, announce } = await withThread(20);
  await ann.post('/threads/1/watch', { watch: 'normal' });
  const sent = await (
    await bob.submit(thread.path, 'Reply', {}, '#post-2')
  ).submit('Post reply', { body: 'Quite' });
  expect([sent.texts('.number'), sent.texts('.reply-to a')]).toEqual([['#21', '#22'], ['Ann #2']]);
  expect((await guest.get(thread.path)).texts('#post-2 .replied a')).toEqual(['Bob #22']);
  await announce();
  expect((await ann.get('/notifications')).text).toContain('replied to you');

  await mod.post('/threads/1/split', { title: 'Hidden', categoryId: STAFF, postIds: 22 });
  expect((await guest.get(thread.path)).texts('.replied')).toEqual([]);
  const refused = await bob.post('/threads/1/posts', { body: 'Mine', replyToId: 22 });
  expect([refused.status, refused.field('body')]).toEqual([422, 'Mine']);
  expect((await refused.submit('Post reply')).posts.at(-1)).toBe('Mine');
});

test('a line stands at the first unread post, and the next unread thread at the foot', async () => {
  const { ann, bob, mod, thread } = await withThread(1);
  const lineOn = (page) => page.$('.unread-line + article').attr('id');
  expect(lineOn(await bob.get(thread.path))).toBeUndefined();
  await ann.startThread('Other');
  await mod.startThread('Hidden', 'Text', STAFF);
  const { postId } = await ann.reply(thread, 'New');
  await ann.reply(thread, 'Newer');
  const page = await bob.get(thread.path);
  expect([lineOn(page), page.texts('.next-thread a')]).toEqual([`post-${postId}`, ['Other']]);
  await page.follow('Other', '.next-thread');
  const again = await bob.get(thread.path);
  expect([lineOn(again), again.texts('.next-thread a')]).toEqual([
    undefined,
    ['See what is unread'],
  ]);
});

test('the accepted answer is previewed under the question, from any page, while it is public', async () => {
  const { guest, ann, bob, mod, thread } = await withThread(20);
  const { postId } = await bob.reply(thread, 'Use **copper**. ||Or salt||');
  await ann.post(`/posts/${postId}/answer`);
  for (const reader of [guest, bob])
    expect((await reader.get(thread.path)).texts('#post-1 .answer p')).toEqual([
      'Solved by Bob #22',
      'Use copper. ▒▒▒',
    ]);
  await mod.deletePost(postId);
  expect((await guest.get(thread.path)).texts('.answer')).toEqual([]);
});

test('a lock, a move, a split and a merge leave a line where they happened, which names nothing hidden', async () => {
  const { guest, ann, mod, thread, fill } = await withThread(3);
  await mod.post('/threads/1/lock');
  await mod.post('/threads/1/lock/deletion');
  await mod.post('/threads/1/split', { title: 'Part', categoryId: GENERAL, postIds: 2 });
  await ann.deletePost(3);
  await mod.post('/threads/1/split', { title: 'Removed ones', categoryId: GENERAL, postIds: 3 });
  await fill(thread, ann, 20);
  const secret = await mod.startThread('Secret', 'Text', STAFF);
  await mod.post(`/threads/${secret.id}/merge`, { into: 1 });
  const first = await guest.get(thread.path);
  expect(notesOn(first)).toEqual([
    'A moderator locked this thread.',
    'A moderator unlocked this thread.',
    'Some posts were moved to Part',
  ]);
  expect(first.$('.thread-note').first().prev().attr('id')).toBe('post-4');
  expect(notesOn(await guest.get(`${thread.path}?page=2`))).toEqual([
    'Another thread was merged into this one.',
  ]);

  await mod.submit('/threads/2/edit', 'Save', { categoryId: STAFF });
  const lastNotes = await Promise.all(
    [guest, ann, mod].map(async (who) => notesOn(await who.get(thread.path)).at(-1)),
  );
  expect(lastNotes).toEqual(
    ['another thread', 'another thread', 'Part'].map((name) => `Some posts were moved to ${name}`),
  );
  await mod.submit('/threads/2/edit', 'Save', { categoryId: GENERAL });
  expect(notesOn(await guest.get('/threads/2'))).toEqual([
    'This thread was split from Long',
    'A moderator moved this thread from General',
    'A moderator moved this thread.',
  ]);
});

test('search engines get the whole text, the replies of each page, and an author for each', async () => {
  const { guest, ann, bob, thread } = await withThread(19);
  const { postId } = await bob.reply(thread, 'A </script> answer');
  await bob.post('/preferences/deletion', { posts: 'anonymise' });
  const pages = async () => [
    dataOn(await guest.get(thread.path)),
    dataOn(await guest.get(`${thread.path}?page=2`)),
  ];
  const [first, second] = await pages();
  expect([first['@type'], first.text.endsWith('The end.'), first.comment.length]).toEqual([
    'DiscussionForumPosting',
    true,
    19,
  ]);
  const late = { text: 'A </script> answer', author: { '@type': 'Person', name: 'Former member' } };
  expect(second).toMatchObject({
    url: first.url,
    author: { name: 'Ann' },
    commentCount: 20,
    comment: [late],
  });

  await ann.post(`/posts/${postId}/answer`);
  for (const data of await pages())
    expect(data).toMatchObject({
      '@type': 'QAPage',
      mainEntity: { '@type': 'Question', name: 'Long', answerCount: 20, acceptedAnswer: late },
    });
});

test('a like shows who gave it, but not a spammer', async () => {
  const { guest, bob, mod, thread, member, script } = await withThread();
  const spammer = await member('Pills');
  for (const person of [bob, mod, spammer]) await person.post('/posts/1/like');
  expect((await guest.get(thread.path)).texts('.likers')).toEqual(['3 likes Pills, Mod, Bob']);
  await mod.post(`/users/${spammer.id}/cleanup`, { reason: 'Spam' });
  const page = await guest.get(thread.path);
  expect([page.texts('.likers bdi'), (await page.follow('3 likes')).texts('main .name')]).toEqual([
    ['Mod', 'Bob'],
    ['Mod', 'Bob'],
  ]);
  const api = await script();
  expect((await api.all('/posts/1/likes?limit=1')).map(({ handle }) => handle)).toEqual([
    'mod',
    'bob',
  ]);
  await mod.submit('/threads/1/edit', 'Save', { categoryId: STAFF });
  expect([
    (await guest.get('/posts/1/likes')).status,
    (await api.get('/posts/1/likes')).status,
  ]).toEqual([404, 404]);
});

test('bookmarks are listed latest first, follow their posts, and wait while those are out of sight', async () => {
  const { ann, bob, mod, thread, script } = await withThread(2);
  const api = await script(bob);
  await bob.submit(thread.path, 'Bookmark', {}, '#post-3');
  for (let twice = 0; twice < 2; twice++)
    expect((await api.send('PUT', '/posts/2/bookmark')).status).toBe(204);
  const listed = async (who = bob) => (await who.get('/bookmarks')).texts('.excerpt');
  expect([await listed(), await listed(ann)]).toEqual([['Filler 1', 'Filler 2'], []]);
  expect(
    (await api.all('/bookmarks?limit=1')).map(({ id, isBookmarked }) => isBookmarked && id),
  ).toEqual([2, 3]);

  await mod.post('/threads/1/split', { title: 'Away', categoryId: STAFF, postIds: 2 });
  expect([await listed(), (await api.send('PUT', '/posts/2/bookmark')).status]).toEqual([
    ['Filler 2'],
    404,
  ]);
  await mod.submit('/threads/2/edit', 'Save', { categoryId: GENERAL });
  expect((await bob.submit('/bookmarks', 'Remove bookmark')).texts('.excerpt')).toEqual([
    'Filler 2',
  ]);
  expect(JSON.parse((await bob.get('/preferences/data.json')).html).bookmarks).toEqual([
    { postId: 3 },
  ]);
});
