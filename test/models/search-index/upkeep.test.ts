import { expect, test, vi } from 'vitest';
import { checkPostings } from '../../../src/models/health/postings.js';
import { mergeChanges } from '../../../src/models/search-index/merging.js';
import { BLOCK_SIZE } from '../../../src/models/search-index/postings.js';
import { buildIndex } from '../../../src/models/search-index/upkeep.js';
import { MOST_QUEUED } from '../../../src/models/search/corpus.js';
import { GENERAL, NO_BACKGROUND, startForum } from '../../support/forum.js';
import { seeded } from '../../support/random.js';
import { found, plant, search, times, titlesFound } from '../../support/search.js';

test.each([
  ['queued', false],
  ['merged', true],
])(
  'results follow edits, renames, removals, splits and erasure that are %s',
  async (_, isMerged) => {
    const { member, guest, index, db } = await startForum();
    const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
    const thread = await ann.startThread('Porter', 'malt');
    const second = await root.reply(thread, 'barley');
    await index();
    const results = async (...queries) => {
      if (isMerged) await index();
      return Promise.all(queries.map((query) => found(guest, query)));
    };
    await ann.submit('/posts/1/edit', 'Save', { title: 'Stout', body: 'yeast' });
    expect(await results('porter', 'malt', 'stout yeast')).toEqual([[], [], [1]]);
    await ann.deletePost(1);
    expect(await results('yeast', 'stout')).toEqual([[], [second.postId]]);
    await root.post('/posts/1/restoration');
    await root.post('/threads/1/split', { title: 'Lager', categoryId: GENERAL, postIds: 1 });
    expect(await results('lager', 'stout')).toEqual([[1], [second.postId]]);
    await root.post(`/admin/members/${ann.id}/deletion`, { posts: 'remove' });
    expect(await results('yeast', 'lager', 'stout')).toEqual([[], [], []]);
    await index();
    const kept = JSON.stringify([
      await db.searchWord.findMany(),
      await db.searchPostings.findMany(),
      await db.searchChange.findMany(),
    ]);
    expect([/barley/.test(kept), /yeast|malt|porter|stout|lager/.test(kept)]).toEqual([
      true,
      false,
    ]);
  },
);

test('a merge works without the lock, and what is edited or merged meanwhile is counted once', async () => {
  const { forum, member, guest, index, db } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const edit = (body) => ann.submit('/posts/1/edit', 'Save', { body });
  async function mergeDuring(action) {
    const actions = [action];
    async function write(work) {
      await actions.pop()?.();
      return forum.db.write(work);
    }
    await mergeChanges({ ...forum, db: { ...forum.db, write } }, 10);
    expect(await checkPostings(forum, false)).toBe(0);
    await index();
  }
  await ann.startThread('Porter', 'malt');
  await mergeDuring(() => edit('yeast yeast'));
  await edit('hops');
  await mergeDuring(() => edit('water and barley').then(index));
  const words = (await db.searchPostings.findMany()).map(({ word }) => word);
  expect([words.sort(), await found(guest, 'barley')]).toEqual([
    ['', 'and', 'barley', 'porter', 'water'],
    [1],
  ]);
});

test('after random changes the postings are those that a new index would have', async () => {
  const { forum, member, index, db } = await startForum({}, NO_BACKGROUND);
  const [root, random] = [await member('Root', 'ADMIN'), seeded(15)];
  const pick = (items) => items[Math.floor(random() * items.length)];
  const text = () =>
    times(1 + Math.floor(random() * 200), () =>
      pick(['ale', 'Ales', 'kölsch', '天气', '1.2', `w${Math.floor(random() * 50)}`]),
    ).join(' ');
  // The threads lie in two blocks.
  await plant(
    forum,
    times(BLOCK_SIZE + 5, (n) => [`T ${n % 7}`, 'ale']),
  );
  const thread = () => pick([1, 2, 3, BLOCK_SIZE - 1, BLOCK_SIZE, BLOCK_SIZE + 1]);
  const post = async () =>
    pick(await db.post.findMany({ where: { threadId: thread() } })) ?? { id: 1, threadId: 1 };
  const actions = [
    () => root.post(`/threads/${thread()}/posts`, { body: text() }),
    () => root.post(`/threads/${thread()}/posts`, { body: text() }),
    async () =>
      root.post(`/posts/${(await post()).id}`, { body: text(), title: text().slice(0, 30) }),
    async () => root.post(`/posts/${(await post()).id}/deletion`),
    async () => root.post(`/posts/${(await post()).id}/restoration`),
    () =>
      post().then(({ id, threadId }) =>
        root.post(`/threads/${threadId}/split`, {
          title: 'Split',
          categoryId: GENERAL,
          postIds: id,
        }),
      ),
    () => random() < 0.2 && root.post(`/threads/${thread()}/merge`, { into: thread() }),
    () => mergeChanges(forum, pick([1, 3, 2000])),
  ];
  for (let n = 0; n < 150; n++) await pick(actions)();
  expect(await checkPostings(forum, false)).toBe(0);
  const stored = async () => {
    await buildIndex(forum);
    return db.searchPostings.findMany({ orderBy: [{ block: 'asc' }, { word: 'asc' }] });
  };
  const kept = await stored();
  expect(await db.revision.count()).toBeGreaterThan(3);
  await forum.db.write((tx) => tx.searchPostings.deleteMany({ where: { word: 'ale' } }));
  expect(await checkPostings(forum, true)).toBe(2);
  expect(await stored()).toEqual(kept);
  await index();
});

test('while the index is being built, search works and says so, and the server finishes it by itself', async () => {
  const { forum, guest, env, stop } = await startForum({}, NO_BACKGROUND);
  await plant(forum, [
    ['Slugs', 'They eat my lettuce', 'Try copper', { body: 'Try poison', hidden: 'removed' }],
    ['Other', 'Lettuce and chat', ...times(MOST_QUEUED, () => 'Filler')],
  ]);
  await forum.db.write(async (tx) => {
    await tx.site.update({ where: { id: 1 }, data: { indexing: '' } });
    await tx.searchEntry.update({ where: { postId: 5 }, data: { words: ' outdated ' } });
  });
  const page = await search(guest, 'lettuce copper');
  expect([page.text.includes('is being built'), page.texts('.hit h2')]).toEqual([
    true,
    ['Slugs', 'Other'],
  ]);
  expect(await titlesFound(guest, 'lettuce -chat')).toEqual(['Slugs']);
  expect(await titlesFound(guest, 'poison')).toEqual([]);
  await stop();

  const next = await startForum(env, { pollIntervalMs: 10 });
  await vi.waitFor(async () => expect(await next.db.searchChange.count()).toBe(0), 20_000);
  expect((await search(next.guest, 'slug')).text).not.toContain('is being built');
  expect([
    await titlesFound(next.guest, 'slug'),
    await titlesFound(next.guest, 'outdated'),
  ]).toEqual([['Slugs'], []]);
});
