import { expect, test } from 'vitest';
import { HOUR } from '../../../src/base/time.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { titlesFound } from '../../support/search.js';

const POLL = { question: 'Which <hop>?', options: ['Citra', 'Fuggles', 'Saaz'] };
const votesOn = (page) => page.texts('.poll .votes').map((text) => parseInt(text));

async function withPoll(poll = {}) {
  const site = await startForum();
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  const [annApi, bobApi, modApi] = [
    await site.script(ann),
    await site.script(bob),
    await site.script(mod),
  ];
  const { json } = await annApi.post('/threads', {
    title: 'Hops',
    body: 'Say',
    categoryId: GENERAL,
    poll: { ...POLL, ...poll },
  });
  const vote = async (optionIds, api = bobApi, id = 1) =>
    (await api.send('PUT', `/threads/${id}/vote`, { optionIds })).status;
  return {
    ...site,
    ann,
    bob,
    mod,
    annApi,
    bobApi,
    modApi,
    vote,
    created: json,
    path: '/threads/1-hops',
  };
}

test('members vote, change their vote and take it back, and everyone sees the bars', async () => {
  const { guest, ann, bob, path, created, script } = await withPoll();
  expect(created.poll).toMatchObject({
    question: POLL.question,
    maxChoices: 1,
    options: [{ id: 1, text: 'Citra', votes: 0 }, {}, {}],
  });
  expect(votesOn(await guest.get(path))).toEqual([0, 0, 0]);
  await ann.submit(path, 'Vote', { optionIds: 2 });
  const voted = await bob.submit(path, 'Vote', { optionIds: 1 });
  expect([votesOn(voted), voted.texts('.poll-option label')]).toEqual([
    [1, 1, 0],
    ['Citra Your vote', 'Fuggles', 'Saaz'],
  ]);
  const changed = await voted.submit('Change vote', { optionIds: 2 });
  expect((await guest.get(path)).$('progress').eq(1).attr()).toMatchObject({
    value: '2',
    max: '2',
  });
  await changed.submit('Take my vote back');
  expect(votesOn(await guest.get(path))).toEqual([0, 1, 0]);
  const own = async (person) =>
    (await (await script(person)).get('/threads/1')).json.poll.ownOptionIds;
  expect([await own(ann), await own(bob), await own()]).toEqual([[2], [], []]);
  expect(await titlesFound(guest, 'fuggles')).toEqual(['Hops']);
});

test('a vote has only this poll’s options, and no more than it allows', async () => {
  const { guest, path, vote, annApi } = await withPoll({ maxChoices: 2 });
  await annApi.post('/threads', { title: 'Other', body: 'Say', categoryId: GENERAL, poll: POLL });
  expect([
    await vote([1, 3, 3]),
    await vote([1, 2, 3]),
    await vote([4]),
    await vote([2, 4]),
    await vote(['x']),
    await vote(undefined),
  ]).toEqual([200, 422, 422, 422, 422, 422]);
  expect(votesOn(await guest.get(path))).toEqual([1, 0, 1]);
  await Promise.all([vote([1]), vote([2]), vote([3])]);
  expect(votesOn(await guest.get(path)).sort()).toEqual([0, 0, 1]);
});

test('a poll closes at its time, on a cached page too, and while its thread is locked', async () => {
  const { guest, mod, path, vote, travel } = await withPoll({
    closesAt: new Date(Date.now() + HOUR).toISOString(),
  });
  await mod.post('/threads/1/lock');
  expect(await vote([1])).toBe(403);
  await mod.post('/threads/1/lock/deletion');
  expect([await vote([1]), (await guest.get(path)).offers('Log in to vote')]).toEqual([200, true]);
  travel(HOUR);
  expect([await vote([2]), await vote([]), (await mod.get(path)).offers('Vote')]).toEqual([
    403,
    403,
    false,
  ]);
  expect((await guest.get(path)).text).toContain('This poll is closed.');
});

test.each([
  [{ pollOptions: 'Only' }, 'pollOptions', 'Give from 2 to 20 options.'],
  [{ pollOptions: 'Ale\nALE' }, 'pollOptions', 'Two options are the same.'],
  [
    { pollOptions: `A\n${'b'.repeat(101)}` },
    'pollOptions',
    'Use at most 100 characters; this has 101.',
  ],
  [{ pollQuestion: ' ' }, 'pollQuestion', 'This cannot be empty.'],
  [{ pollMaxChoices: 3 }, 'poll', 'Members cannot choose more options than the poll has.'],
  [{ pollClosesAt: '2001-01-01T00:00' }, 'poll', 'The poll’s closing time has already passed.'],
])('the form refuses %j, and keeps the poll', async (fields, name, message) => {
  const { member, db } = await startForum();
  const typed = { title: 'T', body: 'B', pollQuestion: 'Q', pollOptions: 'A\n\nB', ...fields };
  const page = await (await member('Ann')).submit('/threads/new', 'Start thread', typed);
  expect([page.error(name), page.field('pollOptions'), await db.thread.count()]).toEqual([
    message,
    typed.pollOptions,
    0,
  ]);
});

test('a poll can be reworded until someone votes, and after that only closed or removed by a moderator', async () => {
  const { ann, bob, mod, guest, path, vote, annApi } = await withPoll();
  const stale = await bob.get(path);
  await ann.submit('/posts/1/edit', 'Save', { pollOptions: 'Saaz\nCitra' });
  expect((await stale.submit('Vote', { optionIds: 1 })).status).toBe(422);
  expect((await ann.get('/posts/1/history')).texts('del').join()).toContain('Fuggles');
  expect(await vote([4])).toBe(200);

  const edit = async (poll) =>
    (await annApi.send('PATCH', '/posts/1', { body: 'Said', poll })).status;
  const same = { ...POLL, options: ['Saaz', 'Citra'] };
  for (const poll of [
    null,
    { ...same, question: 'Worst?' },
    { ...same, options: ['Citra', 'Saaz'] },
    { ...same, maxChoices: 2 },
  ])
    expect(await edit(poll)).toBe(422);
  expect([await edit(undefined), votesOn(await guest.get(path))]).toEqual([200, [1, 0]]);
  await ann.submit('/posts/1/edit', 'Save', { pollClosesAt: '2020-01-01T00:00' });
  expect([await vote([5]), votesOn(await guest.get(path))]).toEqual([403, [1, 0]]);
  const { poll } = (await annApi.get('/threads/1')).json;
  await mod.submit('/posts/1/edit', 'Save', { removePoll: 'on' });
  expect((await annApi.get('/threads/1')).json.poll).toBeNull();
  const found = async () => (await annApi.get('/search?q=citra')).json.items.length;
  expect([await found(), await vote([4]), (await guest.get(path)).html]).toEqual([
    0,
    404,
    expect.not.stringContaining('Citra'),
  ]);
  expect((await annApi.send('PATCH', '/posts/1', { poll: POLL })).status).toBe(422);

  await mod.submit('/posts/1/history', 'Restore the poll and its votes');
  expect([await found(), (await annApi.get('/threads/1')).json.poll]).toEqual([1, poll]);
});

test('a poll goes with its post through a removal, a merge and a split', async () => {
  const { guest, bob, mod, path, vote, annApi, bobApi, modApi } = await withPoll();
  await vote([1]);
  await bob.reply({ path }, 'More');
  await mod.deletePost(1);
  expect([(await bobApi.get('/threads/1')).json.poll, await vote([2])]).toEqual([null, 404]);
  await mod.post('/posts/1/restoration');

  await annApi.post('/threads', { title: 'Malt', body: 'Say', categoryId: GENERAL, poll: POLL });
  await modApi.post('/threads/1/merge', { into: 2 });
  await bob.submit('/threads/2', 'Vote', { optionIds: [1, 6] }, '#post-3');
  expect(votesOn(await guest.get('/threads/2'))).toEqual([1, 0, 0, 0, 0, 1]);
  const { json } = await modApi.post('/threads/2/split', {
    title: 'Away',
    categoryId: STAFF,
    postIds: [1],
  });
  expect([await vote([2], bobApi, json.id), await vote([2], bobApi, 2)]).toEqual([404, 422]);
  expect((await modApi.get(`/threads/${json.id}`)).json.poll.voters).toBe(1);
});

test('a held poll is read in the queue, and a voter’s data has their vote, which outlasts them', async () => {
  const { db, member, guest, bob, mod, path, vote, script } = await withPoll();
  await vote([3]);
  expect(JSON.parse((await bob.get('/preferences/data.json')).html).votes).toEqual([
    { option: { id: 3, postId: 1 } },
  ]);
  await bob.post('/preferences/deletion', { posts: 'remove' });
  expect([
    votesOn(await guest.get(path)),
    await db.vote.count({ where: { memberId: bob.id } }),
  ]).toEqual([[0, 0, 1], 0]);

  await (await member('Root', 'ADMIN')).submit('/admin/settings', 'Save', { heldPosts: 1 });
  const newcomer = await script(await member('New'));
  await newcomer.post('/threads', { title: 'Held', body: 'Say', categoryId: GENERAL, poll: POLL });
  const queue = await mod.get('/moderation');
  expect([queue.text.includes('Fuggles'), await vote([4], newcomer, 2)]).toEqual([true, 403]);
  await newcomer.send('PATCH', '/posts/2', {
    body: 'Say',
    poll: { ...POLL, question: 'Buy pills' },
  });
  expect((await queue.submit('Approve')).status).toBe(409);
});

test('Preview shows the poll, and an edit of only the poll leaves the text alone', async () => {
  const { ann, annApi } = await withPoll();
  expect((await ann.submit('/posts/1/edit', 'Preview')).texts('.preview li')).toEqual(POLL.options);
  const { json } = await annApi.send('PATCH', '/posts/1', { poll: { ...POLL, question: 'Best?' } });
  expect([json.body, json.poll.question]).toEqual(['Say', 'Best?']);
});

test('options that differ only in how a character is set are two options', async () => {
  const options = ['10²', '102', 'ℕ', 'N'];
  const { annApi } = await withPoll({ options });
  expect((await annApi.get('/posts/1')).json.poll.options.map(({ text }) => text)).toEqual(options);
});
