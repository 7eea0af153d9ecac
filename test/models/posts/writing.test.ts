import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function annsThread() {
  const site = await startForum();
  const ann = await site.member('Ann');
  return { ...site, ann, thread: await ann.startThread() };
}

test('after a reply you land on your post, on a new page too', async () => {
  const { ann, thread, fill } = await annsThread();
  await fill(thread, ann, 19);
  const page = await ann.reply(thread, 'Twenty-first');
  expect(page.landedAt).toBe(`${thread.path}?page=2#post-21`);
  expect(page.texts('#post-21 .post-body')).toEqual(['Twenty-first']);
});

test('a preview shows the HTML, keeps the text and stores nothing', async () => {
  const { ann, thread, db } = await annsThread();
  for (const path of ['/threads/new', thread.path, `/posts/${thread.postId}/edit`]) {
    const page = await ann.submit(path, 'Preview', { body: '\n**Bold**' });
    expect(page.texts('.preview strong')).toEqual(['Bold']);
    expect(page.field('body')).toBe('\n**Bold**');
  }
  expect((await db.post.findMany()).map(({ body }) => body)).toEqual(['First post']);
});

test('the same form sent twice at once makes one post, and both land on it', async () => {
  const { ann, thread, db } = await annsThread();
  const forms = [
    [await ann.get(thread.path), 'Post reply', { body: 'Same' }],
    [await ann.get('/threads/new'), 'Start thread', { title: 'Twice', body: 'Same' }],
  ];
  for (const [page, button, fields] of forms) {
    const [a, b] = await Promise.all([page.submit(button, fields), page.submit(button, fields)]);
    expect(a.landedAt).toBe(b.landedAt);
  }
  expect([await db.thread.count(), await db.post.count()]).toEqual([2, 3]);
  await forms[0][0].submit('Post reply', { body: 'Went back and wrote more' });
  expect((await ann.reply(thread, 'Same')).posts).toEqual([
    'First post',
    'Same',
    'Went back and wrote more',
    'Same',
  ]);
});

test('only its author edits or deletes a post', async () => {
  const { ann, thread, member } = await annsThread();
  const bob = await member('Bob');
  const form = await (await ann.get(thread.path)).follow('Edit');
  const edited = await form.submit('Save', { title: 'Better title', body: 'Better text' });
  expect(edited.landedAt).toBe('/threads/1-better-title#post-1');
  expect(edited.texts('.byline')[0]).toContain('edited');

  expect((await bob.get(thread.path)).offers('Edit')).toBe(false);
  const refused = await bob.post('/posts/1', { body: 'Mine now' });
  expect([refused.status, refused.field('body')]).toEqual([403, 'Mine now']);
  expect((await bob.post('/posts/1/deletion')).status).toBe(403);
  const { postId } = await bob.reply(thread, 'Reply');
  expect((await bob.post(`/posts/${postId}`, { body: 'Reply', title: 'Mine now' })).status).toBe(
    403,
  );
  expect((await bob.get(thread.path)).posts).toEqual(['Better text', 'Reply']);
});

test('a deleted post vanishes and leaves no short or empty page', async () => {
  const { ann, guest, thread, fill } = await annsThread();
  const ids = await fill(thread, ann, 21);
  await ann.deletePost(ids[0]);
  expect((await guest.get(thread.path)).posts).toHaveLength(20);
  expect((await guest.get(`/posts/${ids[0]}`)).status).toBe(404);

  const page = await ann.deletePost(ids[20]);
  expect(page).toMatchObject({ landedAt: thread.path, message: 'The post has been deleted.' });
  expect(page.offers('Next')).toBe(false);
  expect((await guest.get('/')).text).toContain('19 replies');
  expect((await guest.get(`/users/${ann.id}`)).text).not.toContain('Filler 21');
});

test('deleting the only post takes the thread with it', async () => {
  const { ann, guest, thread } = await annsThread();
  expect((await ann.deletePost(thread.postId)).titles).toEqual([]);
  expect((await guest.get(thread.path)).status).toBe(404);
  expect((await guest.get('/categories')).text).toContain('0 threads 0 posts');
});

test.each([
  ['title', { title: ' \u200B ', body: 'Text' }, 'This cannot be empty.'],
  ['title', { title: 'x'.repeat(201), body: 'Text' }, 'Use at most 200 characters; this has 201.'],
  [
    'body',
    { title: 'Title', body: '[a]: http://example.org' },
    'This would show as an empty post.',
  ],
  ['body', { title: 'Title', body: '  ' }, 'This cannot be empty.'],
  [
    'body',
    { title: 'Title', body: '😀'.repeat(32_001) },
    'Use at most 32,000 characters; this has 32,001.',
  ],
])('a bad %s comes back in its form', async (field, typed, message) => {
  const { ann, db } = await annsThread();
  const page = await ann.submit('/threads/new', 'Start thread', typed);
  expect([page.status, page.error(field)]).toEqual([422, message]);
  expect({ title: page.field('title'), body: page.field('body') }).toEqual(typed);
  expect(await db.thread.count()).toBe(1);
});

test('the longest post fits in any script, and control characters are dropped', async () => {
  const { ann, thread, db } = await annsThread();
  const cases = [
    ['😀'.repeat(32_000), '😀'.repeat(32_000)],
    ['한'.normalize('NFD').repeat(32_000), '한'.repeat(32_000)],
    ['a\r\n'.repeat(16_000), 'a\n'.repeat(16_000).trimEnd()],
    ['    a\0b\u001B\tc', '    ab\tc'],
  ];
  for (const [typed, stored] of cases) {
    const { postId } = await ann.reply(thread, typed);
    expect((await db.post.findUnique({ where: { id: postId } })).body).toBe(stored);
  }
});

test('a stale token gives the form back, and the second try works', async () => {
  const { ann, thread } = await annsThread();
  const page = await ann.submit(thread.path, 'Post reply', { body: 'Kept', _csrf: 'stale' });
  expect(page).toMatchObject({ status: 403, message: expect.stringContaining('expired') });
  expect((await page.submit('Post reply')).posts).toEqual(['First post', 'Kept']);
});

test('a reply sent after the session ended is still there after logging in', async () => {
  const { ann, thread, db, travel } = await annsThread();
  const form = await ann.get(thread.path);
  travel(8 * 24 * 3600 * 1000);
  const page = await form.submit('Post reply', { body: 'A long thought' });
  expect(page).toMatchObject({
    status: 403,
    message: expect.stringContaining('session has ended'),
  });
  expect(page.field('body')).toBe('A long thought');
  expect(await db.post.count()).toBe(1);

  const mistyped = await page.submit('Log in', { username: 'ann', password: 'wrong' });
  const restored = await mistyped.submit('Log in', { password: PASSWORD });
  expect((await restored.submit('Post reply')).posts).toEqual(['First post', 'A long thought']);
});

test('a reply to a thread that has gone gives the text back', async () => {
  const { ann, thread } = await annsThread();
  const form = await ann.get(thread.path);
  await ann.deletePost(thread.postId);
  const page = await form.submit('Post reply', { body: 'Too late' });
  expect([page.status, page.field('body')]).toEqual([404, 'Too late']);
});
