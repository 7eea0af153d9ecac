import { expect, test } from 'vitest';
import { STAFF, startForum } from '../../support/forum.js';

async function cast() {
  const site = await startForum();
  const [mod, ann] = [await site.member('Mod', 'MODERATOR'), await site.member('Ann')];
  return { ...site, mod, ann, thread: await ann.startThread('Older', 'One') };
}

test('a pinned thread stays on top until it is unpinned', async () => {
  const { mod, ann, guest, thread } = await cast();
  await ann.startThread('Newer');
  await mod.submit(thread.path, 'Pin everywhere');
  expect((await guest.get('/')).titles).toEqual(['Older', 'Newer']);
  await mod.submit(thread.path, 'Unpin');
  expect((await guest.get('/')).titles).toEqual(['Newer', 'Older']);
});

test('a locked thread refuses a reply and an edit, and gives the text back', async () => {
  const { mod, ann, thread } = await cast();
  const form = await ann.get(thread.path);
  await mod.submit(thread.path, 'Lock');
  const page = await form.submit('Post reply', { body: 'One more thing' });
  expect([page.status, page.message, page.field('body')]).toEqual([
    403,
    'This thread is locked.',
    'One more thing',
  ]);
  expect((await ann.post('/posts/1', { body: 'Rewritten' })).status).toBe(403);
  await mod.reply(thread, 'Calm down');
  await mod.submit(thread.path, 'Unlock');
  expect((await page.submit('Post reply')).posts).toEqual(['One', 'Calm down', 'One more thing']);
});

test('a renamed thread keeps its links, and a moved one follows its new category', async () => {
  const { mod, ann, thread } = await cast();
  await mod.submit('/threads/1/edit', 'Save', { title: 'Renamed' });
  expect((await ann.get(thread.path)).landedAt).toBe('/threads/1-renamed');
  await mod.submit('/threads/1/edit', 'Save', { categoryId: STAFF });
  expect((await ann.get(thread.path)).status).toBe(404);
});

test('links to posts keep working through a split and a merge', async () => {
  const { mod, ann, guest, thread, fill } = await cast();
  const ids = await fill(thread, ann, 4);
  const form = await (await mod.get(thread.path)).follow('Split');
  for (const fields of [{}, { postIds: thread.postId, andLater: 'on' }]) {
    expect((await form.submit('Split', { title: 'Aside', ...fields })).error('postIds')).not.toBe(
      '',
    );
  }
  const aside = await form.submit('Split', {
    title: 'Aside',
    postIds: [ids[0], ids[2]],
    andLater: 'on',
  });
  expect(aside.posts).toEqual(['Filler 1', 'Filler 3', 'Filler 4']);
  expect((await guest.get(`/posts/${ids[0]}`)).texts('h1')).toEqual(['Aside']);

  const merge = await aside.follow('Merge');
  expect((await merge.submit('Continue', { into: aside.url })).status).toBe(422);
  const confirmation = await merge.submit('Continue', {
    into: `http://localhost${thread.path}?page=1`,
  });
  expect(confirmation.text).toContain('Into: Older');
  await confirmation.submit('Merge');
  expect((await guest.request(aside.url)).posts).toEqual([
    'One',
    'Filler 1',
    'Filler 2',
    'Filler 3',
    'Filler 4',
  ]);
  expect((await guest.get('/')).titles).toEqual(['Older']);
});

test('undoing a thread’s removal leaves out what had been deleted before', async () => {
  const { mod, ann, guest, thread } = await cast();
  await ann.deletePost((await ann.reply(thread, 'Regretted')).postId);
  await mod.submit(thread.path, 'Remove thread');
  expect((await guest.get(thread.path)).status).toBe(404);
  await mod.submit(thread.path, 'Undo the removal');
  expect((await guest.get(thread.path)).posts).toEqual(['One']);
});
