import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/base/time.js';
import { writePosts } from '../../src/models/imports/posts.js';
import { beginRun } from '../../src/models/imports/run.js';
import { CANDIDATES, EXAMINED } from '../../src/models/search/candidates.js';
import { GENERAL, STAFF, startForum } from '../support/forum.js';

const search = (visitor, q, filters = {}) =>
  visitor.get(`/search?${new URLSearchParams({ q, ...filters })}`);
const idsOn = (page) =>
  page
    .$('.hit h2 a')
    .toArray()
    .map(({ attribs }) => Number(attribs.href.split('/').at(-1)));
const found = async (...query) => idsOn(await search(...query));

test('case, accents and kinds of punctuation make no difference, in any script', async () => {
  const { member, guest } = await startForum();
  const ann = await member('Ann');
  const cases = [
    ['A **Kölsch** in the Café', ['kolsch', 'KÖLSCH', 'cafe\u0301', 'ＣＡＦＥ', 'a kolsch']],
    [
      'Don’t drink non‑alcoholic Weißbier',
      ["don't", 'non-alcoholic', 'weissbier', '“drink non–alcoholic”'],
    ],
    ['I write C++ and `C#`', ['c++', 'C#']],
    ['今天天气很好', ['天气', '好', '天气很好', '今天 很好']],
    ['ﾋﾞｰﾙが好き, 맥주를 좋아해요, ฉันชอบเบียร์', ['ビール', '맥주', 'เบียร์']],
    ['Ёлка ΟΔΟΣ İstanbul مَرْحَبًا 🍺', ['елка', 'οδός', 'istanbul', 'مرحبا', '🍺']],
    [`${'filler '.repeat(4000)}last words`, ['"filler last words"']],
  ];
  for (const [body, queries] of cases) {
    const { postId } = await ann.startThread('Untitled', body);
    for (const query of queries) expect.soft(await found(guest, query), query).toEqual([postId]);
  }
  for (const query of ['c', '气天', '"cafe kolsch"', 'kolsch weissbier', 'strong'])
    expect.soft(await found(guest, query), query).toEqual([]);
});

test('whatever is typed is text', async () => {
  const { member, guest } = await startForum();
  const { postId } = await (
    await member('Ann')
  ).startThread('Logic', 'this AND that, NOT <b>near</b> title');
  for (const query of [
    'AND',
    'NOT this',
    'NEAR( this that )',
    'title: this',
    'this*',
    '"this',
    'this & !that',
    "this'",
    '^this\\',
    'this\0',
    '<b>',
  ])
    expect.soft(await found(guest, query), query).toEqual([postId]);
  for (const query of ['%', '_', '"', '*', "'; --"])
    expect.soft((await search(guest, query)).text, query).toContain('Nothing was found');
  expect((await search(guest, 'near')).$('.hit p').html()).toBe(
    'this AND that, NOT &lt;b&gt;<mark>near</mark>&lt;/b&gt; title',
  );
  const refused = await search(guest, 'x'.repeat(201), { from: 'soon' });
  expect([refused.status, refused.field('q').length, refused.error('from')]).toEqual([
    422,
    201,
    'Enter a date, like 2031-05-04.',
  ]);
});

test('titles come first, even from behind more matches than are ranked, and an excerpt shows the place', async () => {
  const { member, guest, fill } = await startForum();
  const ann = await member('Ann');
  const titled = await ann.startThread('On filler', 'Nothing');
  const other = await ann.startThread('Other', 'Nothing');
  await fill(other, ann, CANDIDATES);
  const long = await ann.reply(
    other,
    `${'Before. '.repeat(100)}One filler needle.${' After.'.repeat(100)}`,
  );
  const dense = await ann.reply(other, 'Filler, filler and filler');
  const page = await search(guest, 'filler');
  expect(idsOn(page).slice(0, 2)).toEqual([titled.postId, dense.postId]);
  expect(page.message).toContain('of many posts');
  expect(idsOn(await page.follow('Next'))).toHaveLength(20);
  const needle = await search(guest, 'needle');
  expect(needle.texts('.hit p')[0]).toMatch(/^… Before\. .{20,80} needle\. After\..{100,200}…$/);
  expect((await needle.follow('Other')).landedAt).toContain(`?page=16#post-${long.postId}`);
});

test('filters narrow by category, tag, author and date, with or without words', async () => {
  const { member, travel, forum } = await startForum();
  const [mod, zoe] = [await member('Mod', 'MODERATOR'), await member('Zoë')];
  await mod.startThread('One', 'hops', STAFF);
  await zoe.submit('/threads/new', 'Start thread', {
    title: 'Two',
    body: 'hops',
    tags: 'Pale Ale',
  });
  const today = forum.now().toISOString().slice(0, 10);
  travel(DAY - MINUTE);
  await mod.get('/');
  travel(2 * MINUTE);
  await mod.startThread('Three', 'hops');
  const filters = [
    { categoryId: STAFF },
    { tag: 'pale ale' },
    { author: '@ZOË' },
    { to: today },
    { from: today, author: 'mod' },
  ];
  expect(await Promise.all(filters.map((filter) => found(mod, 'hops', filter)))).toEqual([
    [1],
    [2],
    [2],
    [2, 1],
    [3, 1],
  ]);
  expect(await found(mod, '', { author: 'mod' })).toEqual([3, 1]);
});

test('the index follows edits, renames, removals, splits and erasure', async () => {
  const { member, guest } = await startForum();
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  const thread = await ann.startThread('Porter', 'malt');
  const second = await root.reply(thread, 'barley');
  await ann.submit('/posts/1/edit', 'Save', { title: 'Stout', body: 'yeast' });
  const results = (...queries) => Promise.all(queries.map((query) => found(guest, query)));
  expect(await results('porter', 'malt', 'stout yeast')).toEqual([[], [], [1]]);
  await ann.deletePost(1);
  expect(await results('yeast', 'stout')).toEqual([[], [second.postId]]);
  await root.post('/posts/1/restoration');
  await root.post('/threads/1/split', { title: 'Lager', categoryId: GENERAL, postIds: 1 });
  expect(await results('lager', 'stout')).toEqual([[1], [second.postId]]);
  await root.post(`/admin/members/${ann.id}/deletion`, { posts: 'remove' });
  expect(await results('yeast', 'lager', 'stout')).toEqual([[], [], []]);
});

test('a word too common to follow up everywhere is still found far back by a filter', async () => {
  const { forum, guest } = await startForum();
  const post = (n, fields) => ({
    key: ['post', String(n)],
    body: 'malt ale',
    createdAt: new Date(),
    thread: { key: ['thread', String(n % 50)], title: 'T', place: GENERAL },
    ...fields,
  });
  const old = {
    body: 'ale malt',
    createdAt: new Date('2001-02-03'),
    author: { key: ['member', '1'], displayName: 'Ann', createdAt: new Date() },
  };
  await writePosts(beginRun(forum, 'test'), [
    post(0, old),
    ...Array.from({ length: EXAMINED + 1 }, (_, n) => post(n + 1)),
  ]);
  const cut = await search(guest, '"ale malt"');
  expect([idsOn(cut), cut.message]).toEqual([
    [],
    expect.stringContaining('Add a word or a filter'),
  ]);
  for (const filter of [{ author: 'ann' }, { to: '2002-01-01' }])
    expect(await found(guest, '"ale malt"', filter)).toEqual([1]);
});
