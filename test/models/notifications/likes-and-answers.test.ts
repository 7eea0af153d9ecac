import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function withAnswer(variables) {
  const site = await startForum(variables);
  const [ann, bob, cat] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Cat'),
  ];
  const thread = await ann.startThread('Slugs');
  await bob.reply(thread, 'Use *copper*');
  async function inboxOf(person) {
    await site.announce();
    const page = await person.get('/notifications');
    return page
      .texts('.notification .meta span:not(.tag)')
      .map((text) => text.replace(/[\u2068\u2069]/g, ''));
  }
  return { ...site, ann, bob, cat, thread, inboxOf };
}

test('the likes of a post share one notification, with an icon and an excerpt, for as long as any stands', async () => {
  const { ann, bob, cat, inboxOf, script } = await withAnswer();
  await ann.post('/posts/2/like');
  expect(await inboxOf(bob)).toEqual(['Ann liked your post']);
  await cat.post('/posts/2/like');
  expect(await inboxOf(bob)).toEqual(['Cat and 1 other liked your post']);
  const page = await bob.get('/notifications');
  expect([
    page.texts('.excerpt'),
    page.$('.notification .icon').length,
    page.texts('.inbox .count'),
  ]).toEqual([['Use copper'], 1, ['1']]);
  expect((await (await script(bob)).get('/notifications')).json.items).toMatchObject([
    { kind: 'like', likeCount: 2, author: { handle: 'cat' }, excerpt: 'Use copper' },
  ]);

  await cat.post('/posts/2/like/deletion');
  expect(await inboxOf(bob)).toEqual(['Ann liked your post']);
  await ann.post('/posts/2/like/deletion');
  expect([await inboxOf(bob), (await bob.get('/')).texts('.inbox .count')]).toEqual([[], ['']]);
});

test('an unread like does not keep a watcher from hearing of a reply, and liking again is no news', async () => {
  const { ann, bob, cat, thread, inboxOf } = await withAnswer();
  await ann.post('/posts/2/like');
  await inboxOf(bob);
  await cat.reply(thread, 'Me too');
  expect(await inboxOf(bob)).toEqual(['Cat replied', 'Ann liked your post']);
  await bob.get(thread.path);
  for (const path of ['/posts/2/like/deletion', '/posts/2/like']) await ann.post(path);
  await inboxOf(bob);
  expect((await bob.get('/')).texts('.inbox .count')).toEqual(['']);
});

test('an accepted answer is told and mailed, and taken back with the mark', async () => {
  const smtp = await startSmtp();
  const { ann, bob, inboxOf } = await withAnswer(smtp.env);
  await ann.post('/posts/2/like');
  await ann.post('/posts/2/answer');
  expect(await inboxOf(bob)).toEqual(['Ann accepted your answer', 'Ann liked your post']);
  expect((await smtp.mailTo(bob.email)).text).toContain('Ann accepted your answer');
  await ann.post('/posts/2/answer/deletion');
  expect(await inboxOf(bob)).toEqual(['Ann liked your post']);
});

test.each([
  [
    (bob) => bob.submit('/preferences/notifications', 'Save', { notifyOfLikes: 'off' }),
    ['Ann accepted your answer'],
  ],
  [
    (bob) => bob.submit('/preferences/notifications', 'Save', { notifyOfAnswers: 'off' }),
    ['Ann liked your post'],
  ],
  [
    (bob) => bob.post('/preferences/notifications', { mailLevel: 'none' }),
    ['Ann accepted your answer', 'Ann liked your post'],
  ],
  [(bob) => bob.post('/users/1/block'), []],
  [(bob) => bob.post('/threads/1/watch', { watch: 'muted' }), []],
])('preferences, blocks and mutes hold for both (%#)', async (choose, expected) => {
  const { ann, bob, inboxOf } = await withAnswer();
  await choose(bob);
  for (const path of ['/posts/2/like', '/posts/2/answer']) await ann.post(path);
  expect(await inboxOf(bob)).toEqual(expected);
});
