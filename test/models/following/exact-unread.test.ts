import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { seeded } from '../../support/random.js';

async function withCast() {
  const site = await startForum();
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  const staff = await site.script(mod);
  /** The titles that are unread, on which the list, the page of unread threads and the API agree. */
  async function unread(reader) {
    const titles = (await reader.get('/unread')).titles;
    const list = await reader.get('/');
    expect(
      list.titles.filter((_, at) => list.$('.thread-row').eq(at).find('.fresh').length),
    ).toEqual(titles);
    const { items } = (await (await site.script(reader)).get('/unread')).json;
    expect(items.map(({ title }) => title)).toEqual(titles);
    return titles;
  }
  const firstUnread = async (reader, { id }) =>
    Number((await reader.get(`/threads/${id}/unread`)).landedAt.split('#post-')[1]);
  const merge = (source, target) => staff.post(`/threads/${source.id}/merge`, { into: target.id });
  async function hold(thread) {
    await site.forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
    const { postId } = await (await site.member('Cat')).reply(thread, 'Held');
    await site.forum.db.write((tx) => storeSettings(tx, { heldPosts: 0 }));
    return postId;
  }
  return { ...site, ann, bob, mod, staff, unread, firstUnread, merge, hold };
}

test('a reply that is approved after later ones were read is unread until its own page is shown', async () => {
  const { ann, bob, mod, fill, unread, firstUnread, hold } = await withCast();
  const thread = await ann.startThread('Long');
  const heldId = await hold(thread);
  await fill(thread, ann, 25);
  for (const reader of [bob, mod])
    for (const page of [1, 2]) await reader.get(`${thread.path}?page=${page}`);
  expect(await unread(bob)).toEqual([]);

  await mod.post(`/posts/${heldId}/approval`, {}, { follow: false });
  await bob.get(`${thread.path}?page=2`);
  expect([await unread(bob), await unread(ann), await unread(mod)]).toEqual([
    ['Long'],
    ['Long'],
    [],
  ]);
  expect([await firstUnread(bob, thread), await unread(bob)]).toEqual([heldId, []]);
});

test('an approved post is unread for someone who marked all read while it waited', async () => {
  const { ann, bob, mod, unread, hold } = await withCast();
  const heldId = await hold(await ann.startThread('Old'));
  await bob.submit('/unread', 'Mark all read');
  await ann.startThread('Recent');
  await mod.post(`/posts/${heldId}/approval`);
  expect(await unread(bob)).toEqual(['Recent', 'Old']);
  await bob.submit('/unread', 'Mark all read');
  expect(await unread(bob)).toEqual([]);
});

test('after a merge, just the posts that had not been shown in either thread are unread', async () => {
  const { ann, member, unread, firstUnread, merge } = await withCast();
  const [both, older, newer] = [await member('Both'), await member('Older'), await member('Newer')];
  const [source, target] = [await ann.startThread('Source'), await ann.startThread('Target')];
  await ann.reply(source, 'Last of all');
  for (const reader of [both, older]) await reader.get(source.path);
  for (const reader of [both, newer]) await reader.get(target.path);
  await merge(source, target);
  expect([await unread(both), await unread(older), await unread(newer)]).toEqual([
    [],
    ['Target'],
    ['Target'],
  ]);
  expect([await firstUnread(older, target), await firstUnread(newer, target)]).toEqual([
    target.postId,
    source.postId,
  ]);
  expect([await unread(older), await unread(newer)]).toEqual([[], []]);
});

test('posts that are split off stay read, and reading one thread does not read the other', async () => {
  const { ann, bob, staff, unread } = await withCast();
  const thread = await ann.startThread('Whole');
  const read = await ann.reply(thread, 'Read');
  await bob.get(thread.path);
  const [, late] = [await ann.reply(thread, 'Stays'), await ann.reply(thread, 'Late')];
  const split = async (title, { postId }) =>
    (
      await staff.post(`/threads/${thread.id}/split`, {
        title,
        categoryId: GENERAL,
        postIds: [postId],
      })
    ).json;
  await split('Read part', read);
  const { id } = await split('Late part', late);
  expect(await unread(bob)).toEqual(['Late part', 'Whole']);
  await bob.get(`/threads/${id}`);
  expect(await unread(bob)).toEqual(['Whole']);
});

test.each([
  ['moved', ({ mod }) => mod.post('/threads/1', { title: 'Secret', categoryId: GENERAL })],
  ['merged', ({ merge }) => merge({ id: 1 }, { id: 2 })],
  [
    'split',
    ({ staff }) =>
      staff.post('/threads/1/split', { title: 'Part', categoryId: GENERAL, postIds: [1] }),
  ],
  [
    'left by its category',
    ({ root }) => root.post(`/admin/categories/${STAFF}/deletion`, { categoryId: GENERAL }),
  ],
])(
  'an old staff thread that is %s into sight is unread for those who could not read it',
  async (how, act) => {
    const site = await withCast();
    const { ann, bob, mod, member, unread } = site;
    const root = await member('Root', 'ADMIN');
    const thread = await root.startThread('Secret', 'Text', STAFF);
    await root.reply(thread, 'More');
    await ann.startThread('Open');
    for (const reader of [bob, mod]) await reader.submit('/unread', 'Mark all read');
    await act({ ...site, root });
    expect(await unread(bob)).toHaveLength(1);
    if (how !== 'left by its category') expect(await unread(mod)).toEqual([]);
    await (await bob.get('/unread')).follow('New');
    expect(await unread(bob)).toEqual([]);
  },
);

test('a restored post is unread only for those who read past it while it was gone', async () => {
  const { ann, bob, mod, member, unread } = await withCast();
  const cat = await member('Cat');
  const thread = await ann.startThread('Thread');
  const { postId } = await ann.reply(thread, 'Gone for a while');
  await bob.get(thread.path);
  await mod.deletePost(postId);
  await ann.reply(thread, 'Later');
  for (const reader of [bob, cat]) await reader.get(thread.path);
  await mod.post(`/posts/${postId}/restoration`);
  expect([await unread(bob), await unread(cat)]).toEqual([[], ['Thread']]);
});

test('replying through the API reads nothing, and marking a post as read takes in all before it', async () => {
  const { ann, bob, script, unread, merge } = await withCast();
  const [source, target] = [await ann.startThread('Source'), await ann.startThread('Target')];
  await merge(source, target);
  const app = await script(bob);
  const { id } = (await app.post(`/threads/${target.id}/posts`, { body: 'Blind' })).json;
  expect(await unread(bob)).toEqual(['Target']);
  await app.send('PUT', `/posts/${id}/read`);
  expect(await unread(bob)).toEqual([]);
});

test('through random replies, removals, splits and merges, unread is what was never shown', async () => {
  const { ann, bob, staff, db, unread, merge } = await withCast();
  const { pick } = seeded(5);
  const shown = new Set();
  const posts = (where) =>
    db.post.findMany({ where, include: { thread: true }, orderBy: { id: 'asc' } });
  for (const title of ['A', 'B', 'C', 'D']) await ann.startThread(title);
  const read = async ({ threadId }) => {
    for (const { attribs } of (await bob.get(`/threads/${threadId}`)).$('article'))
      shown.add(Number(attribs.id.slice(5)));
  };
  const reply = ({ threadId }, step) =>
    ann.post(`/threads/${threadId}/posts`, { body: `Step ${step}` });
  const actions = [
    read,
    read,
    read,
    reply,
    ({ id }) => staff.send('DELETE', `/posts/${id}`),
    async () =>
      staff.post(`/posts/${pick(await posts({ removalId: { not: null } }))?.id ?? 1}/restoration`),
    ({ id, threadId }, step) =>
      staff.post(`/threads/${threadId}/split`, {
        title: `S${step}`,
        categoryId: GENERAL,
        postIds: [id],
      }),
    async ({ thread }) => merge(thread, pick(await posts()).thread),
  ];
  for (let step = 0; step < 120; step++) {
    await pick(actions)(pick(await posts()), step);
    const missed = (await posts({ removalId: null })).filter(({ id }) => !shown.has(id));
    const expected = [...new Set(missed.map(({ thread }) => thread.title))].sort();
    expect(
      (await (step % 20 ? bob.get('/unread').then(({ titles }) => titles) : unread(bob))).sort(),
      `step ${step}`,
    ).toEqual(expected);
  }
});

test('a thread that is hidden for a while is new only to those who could not have seen it', async () => {
  const { ann, bob, mod, member, unread } = await withCast();
  await ann.startThread('Old');
  await bob.submit('/unread', 'Mark all read');
  const moveTo = (categoryId) => mod.post('/threads/1', { title: 'Old', categoryId });
  await moveTo(STAFF);
  const newcomer = await member('Newcomer');
  await moveTo(GENERAL);
  expect([await unread(bob), await unread(newcomer)]).toEqual([[], ['Old']]);
});

test('marking all read covers a post that is removed later, but not one that was gone at the time', async () => {
  const { ann, bob, mod, member, unread } = await withCast();
  const cat = await member('Cat');
  const { postId } = await ann.reply(await ann.startThread('Thread'), 'Gone for a while');
  await cat.submit('/unread', 'Mark all read');
  await mod.deletePost(postId);
  await bob.submit('/unread', 'Mark all read');
  await mod.post(`/posts/${postId}/restoration`);
  expect([await unread(bob), await unread(cat)]).toEqual([['Thread'], []]);
});

test('a mention stays in the inbox until its own page is opened', async () => {
  const { ann, bob, fill, announce } = await withCast();
  const thread = await ann.startThread('Long', 'Hello @bob');
  await fill(thread, ann, 22);
  await announce();
  const inboxAt = async (path) => (await bob.get(path)).texts('.inbox')[0];
  expect([await inboxAt(`${thread.path}?page=2`), await inboxAt(thread.path)]).toEqual([
    'Inbox 1',
    'Inbox',
  ]);
});
