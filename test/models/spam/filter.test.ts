import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

const SPAM = 'Subscribe to my channel for free gift cards';

async function withLessons(count) {
  const site = await startForum();
  const [mod, ann, spammer, neo] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.newcomer('Spammer'),
    await site.newcomer('Neo'),
  ];
  const [staff, honest, bad, app] = await Promise.all(
    [mod, ann, spammer, neo].map((who) => site.script(who)),
  );
  const thread = await ann.startThread('Brewing');
  const write = async (who, body) => (await who.post(`/threads/${thread.id}/posts`, { body })).json;
  await site.fill(thread, ann, 20);
  const spamIds = [];
  for (let n = 0; n < count; n++) {
    await write(honest, `The stout needs ${n} more days in a cool cellar`);
    spamIds.push((await write(bad, `${SPAM} ${n}`)).id);
  }
  const stateOf = async (body, who = app) => (await write(who, body)).state;
  return { ...site, mod, spammer, neo, staff, honest, app, spamIds, stateOf, write };
}

test('a clean-up teaches the filter, which holds only newcomers’ posts and says why, until Undo', async () => {
  const { mod, spammer, neo, honest, stateOf } = await withLessons(10);
  expect(await stateOf(SPAM)).toBe('visible');

  const removals = await mod.submit(
    `/users/${spammer.id}/suspension`,
    'Suspend and remove everything',
  );
  expect([
    await stateOf('Free gift cards on my channel'),
    await stateOf('My stout is in the cellar'),
  ]).toEqual(['held', 'visible']);
  expect(await stateOf(SPAM, honest)).toBe('visible');
  expect((await mod.get('/moderation')).text).toMatch(
    /spam filter held it for these words: .*gift/,
  );
  expect((await neo.get('/threads/1?page=2')).text).not.toContain('spam filter');

  await removals.submit('Undo');
  expect(await stateOf('More free gift cards on my channel')).toBe('visible');
});

test('it holds nothing until it has seen ten spam posts, and a plain removal is no lesson', async () => {
  const { staff, spamIds, stateOf } = await withLessons(11);
  await staff.post('/queue/decisions', { decision: 'spam', postIds: spamIds.slice(0, 9) });
  await staff.send('DELETE', `/posts/${spamIds[9]}`);
  expect(await stateOf(SPAM)).toBe('visible');

  await staff.send('DELETE', `/posts/${spamIds[10]}?isSpam=true`);
  expect(await stateOf(`${SPAM}!`)).toBe('held');
  await staff.post(`/posts/${spamIds[0]}/restoration`);
  expect(await stateOf(`${SPAM}?`)).toBe('visible');
});

test('approvals teach it the opposite, and spam that is edited in is held', async () => {
  const { staff, app, spammer, write, stateOf } = await withLessons(10);
  const plain = await write(app, 'Hello');
  await staff.post(`/members/${spammer.id}/cleanup`);
  expect((await app.send('PATCH', `/posts/${plain.id}`, { body: SPAM })).json.state).toBe('held');

  const states = [];
  for (let n = 0; n < 10; n++) {
    const { id, state } = await write(app, `Gift cards ${'!'.repeat(n)}`);
    states.push(state);
    await staff.post(`/posts/${id}/approval`, {});
  }
  expect([states[0], states.at(-1), await stateOf(SPAM)]).toEqual(['held', 'visible', 'held']);
});
