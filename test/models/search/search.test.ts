import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/base/time.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { found, plant, postIdsOn, search, times, titlesFound } from '../../support/search.js';

test('the box in the header searches, under a sub-path too', async () => {
  const { member, guest } = await startForum({ BASE_URL: 'http://localhost/forum' });
  await (await member('Ann')).startThread('Slugs are eating my lettuce', 'Help');
  const form = (await guest.get('/')).$('header form[role=search]');
  expect([form.attr('action'), form.find('input').attr('name')]).toEqual(['/forum/search', 'q']);
  const page = await search(guest, 'slug');
  expect(page.$('.hit h2').html()).toBe(
    '<a href="/forum/posts/1"><bdi><mark>Slugs</mark> are eating my lettuce</bdi></a>',
  );
});

test('whatever is typed is text', async () => {
  const { member, guest } = await startForum();
  const { postId } = await (
    await member('Ann')
  ).startThread('Logic', 'this AND that, NOT <b>near</b> title, constructor --force at -5');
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
    'constructor',
    '--force',
    '-5',
    'this - that',
  ])
    expect.soft(await found(guest, query), query).toEqual([postId]);
  for (const query of ['%', '_', '"', '*', "'; --", '-', '-word', '-""'])
    expect.soft((await search(guest, query)).text, query).toContain('Nothing was found');
  expect((await search(guest, 'near')).$('.hit p').html()).toContain(
    'NOT &lt;b&gt;<mark>near</mark>&lt;/b&gt; title',
  );
  const many = times(45, (n) => `w${n}`).join(' ');
  expect((await search(guest, `this ${many}`)).texts('.hit h2')).toEqual(['Logic']);
  const refused = await search(guest, 'x'.repeat(201), { from: 'soon', sort: 'best' });
  expect([refused.status, refused.field('q').length, refused.error('from')]).toEqual([
    422,
    201,
    'Enter a date, like 2031-05-04.',
  ]);
});

test('a phrase is exact, and a minus leaves out threads with a word or a phrase', async () => {
  const { forum, guest } = await startForum();
  await plant(forum, [
    ['One', 'A pale ale', 'with dry hops'],
    ['Two', 'Pale ales and lagers'],
    ['Three', 'An ale, and pale'],
  ]);
  const results = async (query) => (await search(guest, query)).texts('.hit h2').sort().join();
  expect(await results('"pale ale"')).toBe('One');
  expect(await results('"ales"')).toBe('Two');
  expect(await results('"pale ale" "dry hops"')).toBe('One');
  expect(await results('"pale ale" missing')).toBe('One');
  expect(await results('"ale dry"')).toBe('');
  expect(await results('pale -lager')).toBe('One,Three');
  expect(await results('pale -"lager"')).toBe('One,Three,Two');
  expect(await results('pale -hop -lager')).toBe('Three');
  expect(await results('pale -"pale ale"')).toBe('Three,Two');
  expect(await results('pale -dry-hops')).toBe('Three,Two');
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
  const third = await mod.startThread('Six', 'hops');
  const filters = [
    { categoryId: STAFF },
    { tag: 'pale ale' },
    { author: '@ZOË' },
    { to: today },
    { from: today, author: 'mod' },
  ];
  expect(await Promise.all(filters.map((filter) => found(mod, 'hop', filter)))).toEqual([
    [1],
    [2],
    [2],
    [2, 1],
    [3, 1],
  ]);
  expect(await found(mod, '', { author: 'mod' })).toEqual([3, 1]);
  expect(await found(mod, '-six', { categoryId: GENERAL })).toEqual([2]);
  const reply = await mod.reply({ ...third, id: 2, path: '/threads/2' }, 'Malt');
  expect(await found(mod, 'hops', { author: 'mod' })).toEqual([3, 1]);
  expect(await found(mod, 'malt', { author: 'mod' })).toEqual([reply.postId]);
});

test('results can be solved or unanswered threads alone, and can go by date', async () => {
  const { forum, guest } = await startForum();
  await plant(forum, [
    ['Yeast', 'Which yeast?', { body: 'This yeast', isAnswer: true }],
    ['Open', 'Some yeast, among many other things'],
    ['Chat', 'A word on yeast, and more', 'Yes'],
  ]);
  expect(await titlesFound(guest, 'yeast', { status: 'solved' })).toEqual(['Yeast']);
  expect(await titlesFound(guest, 'yeast', { status: 'unanswered' })).toEqual(['Open']);
  expect(await titlesFound(guest, '', { status: 'unanswered' })).toEqual(['Open']);
  const page = await search(guest, 'yeast');
  expect([page.message, page.texts('.hit h2')[0]]).toEqual(['3 threads', 'Yeast']);
  expect((await page.follow('Newest first')).texts('.hit h2')).toEqual(['Chat', 'Open', 'Yeast']);
});

test('a search within a thread lists its posts, and a hidden thread cannot be named', async () => {
  const { forum, guest, member } = await startForum();
  await plant(forum, [
    [
      'Long',
      'Hops',
      ...times(600, () => 'Filler'),
      'More hops, dried',
      { body: 'Hops', hidden: 'held' },
      'A hop',
    ],
    ['Other', 'Hops'],
  ]);
  await plant(forum, [['Secret', 'Hops']], STAFF);
  const form = await (await guest.get('/threads/1')).follow('Search this thread');
  expect(form.text).toContain('Only in “Long”');
  const within = (q, more = {}) => found(guest, q, { threadId: 1, ...more });
  expect(await within('hops')).toEqual([1, 602, 604]);
  expect(await within('hops', { sort: 'newest' })).toEqual([604, 602, 1]);
  expect(await within('hops -dried')).toEqual([1, 604]);
  expect(await within('"more hops"')).toEqual([602]);
  expect((await search(guest, 'filler', { threadId: 1 })).message).toContain(
    '500 posts · There may be more',
  );
  expect((await search(guest, 'hops', { threadId: 3 })).status).toBe(404);
  expect(await found(await member('Mod', 'MODERATOR'), 'hops', { threadId: 1 })).toEqual([
    1, 602, 603, 604,
  ]);
});

test('the API ranks old posts with the new, and says when it lists only some', async () => {
  const { forum, script, index } = await startForum();
  await plant(forum, [
    ['Oldest', 'hops hops hops hops'],
    ...times(26, (n) => [`Chat ${n}`, ...times(20, (at) => (at ? 'ale' : 'hops and ale'))]),
    ['Long', ...times(320, () => `hops ${'and so on '.repeat(20)}`)],
  ]);
  await index();
  const api = await script();
  const ids = async (query) =>
    (await api.all(`/search?limit=100&${query}`)).map(({ post }) => post.id);
  const hops = await ids('q=hops');
  expect([hops[0], new Set(hops).size]).toEqual([1, 347]);
  expect(await ids('q=hops&sort=newest')).toEqual(hops.toSorted((a, b) => b - a));
  expect((await api.get('/search?q=ale')).json.outcome).toMatchObject({
    matches: 520,
    isCut: true,
  });
});

test('the API gives posts with every word as typed, or on request the threads of the page', async () => {
  const { forum, guest, script } = await startForum();
  await plant(forum, [
    ['Brewing', 'hops and malt', 'malt and hops'],
    ['Apart', 'a hop', 'some malt'],
    ['Half', 'malt'],
  ]);
  const api = await script();
  const posts = (await api.get('/search?q=hops+malt')).json;
  expect(posts.items.map(({ post }) => post.id)).toEqual([1, 2]);
  expect([Object.keys(posts), Object.keys(posts.items[0])]).toEqual([
    ['items', 'next', 'outcome'],
    ['post', 'title', 'excerpt'],
  ]);
  const first = (await api.get('/search?q=hops+mlat&group=threads&limit=2')).json;
  const items = [...first.items, ...(await (await fetch(first.next)).json()).items];
  expect(items.map(({ post }) => post.id)).toEqual(postIdsOn(await search(guest, 'hops mlat')));
  expect(items.map(({ thread, isPartial }) => [thread.title, isPartial])).toEqual([
    ['Brewing', false],
    ['Apart', false],
    ['Half', true],
  ]);
  expect(first.outcome).toEqual({
    matches: 2,
    isCut: false,
    isIndexing: false,
    corrections: [{ typed: 'mlat', word: 'malt' }],
  });
});
