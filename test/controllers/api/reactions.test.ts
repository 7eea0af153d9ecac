import { expect, test } from 'vitest';
import { RATES } from '../../../src/config/limits.js';
import { updateRow } from '../../../src/db/rows.js';
import { readBackupLines } from '../../../src/models/backups/file.js';
import { restore } from '../../../src/models/backups/restoring.js';
import { linesOf } from '../../../src/models/backups/saving.js';
import { checkCounters } from '../../../src/models/health/counters.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { withWebhook } from '../../support/receiver.js';

const pathOf = (postId, emoji) => `/posts/${postId}/reactions/${encodeURIComponent(emoji)}`;
const react = async (api, ...what) => (await api.send('PUT', pathOf(...what))).status;
const takeBack = async (api, ...what) => (await api.send('DELETE', pathOf(...what))).status;
const inShort = ({ reactions }) => reactions.map(({ emoji, count }) => emoji + count).join(' ');
const reactionsOf = async (api, postId) => inShort((await api.get(`/posts/${postId}`)).json);

/** Post 1 is Ann's. */
async function withPost(variables) {
  const site = await startForum(variables);
  const people = {
    ann: await site.member('Ann'),
    bob: await site.member('Bob'),
    mod: await site.member('Mod', 'MODERATOR'),
  };
  const api = { guest: await site.script() };
  for (const [name, person] of Object.entries(people)) api[name] = await site.script(person);
  return { ...site, ...people, api, thread: await people.ann.startThread() };
}

test('members give a post several reactions and take them back, and a repeat changes nothing', async () => {
  const { api, thread, ann } = await withPost();
  const { postId } = await ann.reply(thread, 'More');
  const statuses = await Promise.all([
    react(api.bob, 1, '🎉'),
    react(api.bob, 1, '🎉'),
    react(api.mod, 1, '🎉'),
    react(api.bob, 1, '👍'),
    takeBack(api.bob, postId, '🎉'),
  ]);
  expect(statuses).toEqual([204, 204, 204, 204, 204]);
  expect((await api.guest.all('/threads/1/posts')).map(({ reactions }) => reactions)).toEqual([
    [
      { emoji: '👍', count: 1 },
      { emoji: '🎉', count: 2 },
    ],
    [],
  ]);
  await takeBack(api.bob, 1, '🎉');
  await takeBack(api.bob, 1, '🎉');
  expect(await reactionsOf(api.guest, 1)).toBe('👍1 🎉1');
});

test('a like is the red heart, with or without its selector, and no other reaction is a like', async () => {
  const { api, bob, mod, thread, announce } = await withPost();
  async function asLikes() {
    await announce();
    const { likeCount, isLiked } = (await api.bob.get('/posts/1')).json;
    return {
      counts: [likeCount, (await api.bob.get('/threads/1')).json.likeCount],
      isLiked: [isLiked, (await bob.get(thread.path)).offers('Unlike')],
      likers: (await api.guest.all('/posts/1/likes')).map(({ handle }) => handle),
      told: (await api.ann.all('/notifications')).length,
    };
  }
  await mod.submit(thread.path, 'Like');
  await react(api.bob, 1, '🎉');
  const byMod = { counts: [1, 1], isLiked: [false, false], likers: ['mod'], told: 1 };
  expect(await asLikes()).toEqual(byMod);

  await react(api.bob, 1, '\u2764');
  await react(api.bob, 1, '\u2764\uFE0F');
  await api.bob.send('PUT', '/posts/1/like');
  expect(await reactionsOf(api.guest, 1)).toBe('\u2764\uFE0F2 🎉1');
  expect(await asLikes()).toEqual({
    counts: [2, 2],
    isLiked: [true, true],
    likers: ['bob', 'mod'],
    told: 1,
  });

  await bob.submit(thread.path, 'Unlike');
  await takeBack(api.mod, 1, '\u2764');
  expect(await reactionsOf(api.guest, 1)).toBe('🎉1');
  expect(await asLikes()).toEqual({ ...byMod, counts: [0, 0], likers: [], told: 0 });
});

test('anything else is refused with the list', async () => {
  const { api, db } = await withPost();
  for (const emoji of ['🦀', '🎉🎉', '👍🏽', 'tada', '\uFE0F', '\0']) {
    const { status, json } = await api.bob.send('PUT', pathOf(1, emoji));
    expect([status, json.errors], emoji).toEqual([422, { emoji: expect.stringMatching(/❤️.*🎉/) }]);
  }
  expect((await api.bob.send('PUT', '/posts/1/reactions/%F0%9F')).status).toBe(404);
  expect(await db.reaction.count()).toBe(0);
});

test('a reaction is refused wherever a like is', async () => {
  const { api, ann, bob, mod, thread, script, forum } = await withPost();
  const hidden = await mod.startThread('Staff only', 'Text', STAFF);
  const [held, removed] = [await ann.reply(thread, 'Held'), await ann.reply(thread, 'Removed')];
  await forum.db.write((tx) => updateRow(tx, 'Post', held.postId, { held: true }));
  await api.mod.send('DELETE', `/posts/${removed.postId}`);
  const message = (
    await api.ann.post('/conversations', { recipients: ['bob'], title: 'Psst', body: 'Hi' })
  ).json;
  const tries = [
    [api.guest, 1, 401],
    [api.ann, 1, 403],
    [await script(bob, 'read'), 1, 403],
    [api.bob, hidden.postId, 404],
    [api.bob, held.postId, 404],
    [api.mod, held.postId, 403],
    [api.bob, removed.postId, 404],
    [api.mod, removed.postId, 403],
    [api.mod, message.firstPostId, 404],
    [api.bob, message.firstPostId, 204],
    [api.bob, 99, 404],
  ];
  for (const [at, [caller, postId, status]] of tries.entries()) {
    const like = (await caller.send('PUT', `/posts/${postId}/like`)).status;
    const statuses = [
      like,
      await takeBack(caller, postId, '🎉'),
      await react(caller, postId, '🎉'),
    ];
    expect(statuses, `try ${at}`).toEqual([status, status, status]);
  }
  expect(await reactionsOf(api.ann, message.firstPostId)).toBe('❤️1 🎉1');
  await api.mod.send('PUT', `/members/${bob.id}/silence`, { days: 1, reason: 'Calm down' });
  expect(await react(api.bob, 1, '🎉')).toBe(403);
});

test('reactions and likes share a rate limit, of which a repeat takes nothing', async () => {
  const { api, forum } = await withPost({ RATE_LIMITS: 'on' });
  await api.bob.send('PUT', '/posts/1/like');
  await forum.db.write((tx) =>
    tx.rateLimit.updateMany({
      where: { key: { contains: 'liking' } },
      data: { points: RATES.liking.times - 1 },
    }),
  );
  const statuses = [];
  for (const emoji of ['❤️', '🎉', '🎉', '👍']) statuses.push(await react(api.bob, 1, emoji));
  expect(statuses).toEqual([204, 204, 204, 429]);
});

test('reactions stay with their post through a removal, a split, a merge and a backup', async () => {
  const { api, ann, thread, forum } = await withPost();
  const { postId } = await ann.reply(thread, 'Aside');
  for (const emoji of ['❤️', '🎉']) await react(api.bob, postId, emoji);
  await api.mod.send('DELETE', `/posts/${postId}`);
  await api.mod.post(`/posts/${postId}/restoration`);
  const split = { title: 'Part', categoryId: GENERAL, postIds: [postId] };
  const { id } = (await api.mod.post('/threads/1/split', split)).json;
  expect((await api.guest.all(`/threads/${id}/posts`)).map(inShort)).toEqual(['❤️1 🎉1']);
  await api.mod.post(`/threads/${id}/merge`, { into: 1 });

  const copy = await startForum();
  await restore(copy.forum.config, linesOf(forum.config));
  expect((await (await copy.script()).all('/threads/1/posts')).map(inShort)).toEqual([
    '',
    '❤️1 🎉1',
  ]);
  expect(await checkCounters(copy.forum, false)).toBe(0);
});

test('a member’s reactions are in their export and go with them, and imported likes stay', async () => {
  const { api, ann, bob, thread, forum } = await withPost();
  const { postId } = await ann.reply(thread, 'More');
  await forum.db.write((tx) => updateRow(tx, 'Post', 1, { importedLikes: 5 }));
  await checkCounters(forum, true);
  for (const emoji of ['❤️', '🎉']) await react(api.bob, 1, emoji);
  await react(api.bob, postId, '🎉');
  await react(api.mod, postId, '❤️');
  expect(await reactionsOf(api.guest, 1)).toBe('❤️6 🎉1');
  const { reactions } = JSON.parse((await bob.get('/preferences/data.json')).html);
  expect(reactions.map(({ postId, emoji }) => postId + emoji).sort()).toEqual([
    '1❤️',
    '1🎉',
    '2🎉',
  ]);

  await bob.post('/preferences/deletion', { posts: 'anonymise' });
  expect((await api.guest.all('/threads/1/posts')).map(inShort)).toEqual(['❤️5', '❤️1']);
  expect(await checkCounters(forum, false)).toBe(0);
});

test('a webhook’s post has its reactions, and a reaction calls no webhook', async () => {
  const { ann, owner, heard } = await withWebhook();
  await ann.startThread();
  await heard();
  await react(owner, 1, '🎉');
  expect(await heard()).toEqual([]);
  await ann.submit('/posts/1/edit', 'Save', { body: 'Changed' });
  expect((await heard()).map(({ data }) => inShort(data))).toEqual(['🎉1']);
});

test('the likes in a backup of 0.2.0 are red hearts', async () => {
  const { forum, db, script } = await startForum();
  const lines = readBackupLines('test/db/released/0.2.0.backup');
  await restore(forum.config, lines, { withoutSecret: true });
  const { postId } = await db.reaction.findFirst({
    where: { post: { thread: { categoryId: GENERAL } } },
  });
  const api = await script();
  const likers = await api.all(`/posts/${postId}/likes`);
  expect(await reactionsOf(api, postId)).toBe(`❤️${likers.length}`);
});
