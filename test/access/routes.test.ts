import { expect, test } from 'vitest';
import { statistics } from '../../src/models/statistics.js';
import { cleanUpSpammer } from '../../src/models/moderation/suspensions.js';
import { setLock } from '../../src/models/moderation/threads.js';
import { editPost } from '../../src/models/posts/editing.js';
import { endpoints } from '../../src/routes/api.js';
import { routes } from '../../src/routes/index.js';
import { startForum } from '../support/forum.js';
import { LOWEST_API_RANK, LOWEST_RANK } from './expectations.js';

const RANKS = Object.keys(LOWEST_RANK);
const listed = (table) =>
  RANKS.flatMap((rank) => table[rank].split(',').map((name) => [name.trim(), rank]));
const expectations = listed(LOWEST_RANK);

test.each([
  ['route', routes, LOWEST_RANK],
  ['endpoint', endpoints, LOWEST_API_RANK],
])('every %s has exactly one expectation', (_, table, ranks) => {
  const names = table.map(({ method, path }) => `${method.toUpperCase()} ${path}`);
  expect(names.sort()).toEqual(
    listed(ranks)
      .map(([name]) => name)
      .sort(),
  );
});

function outcomeOf(page) {
  const asksForLogin =
    page.headers.get('Location')?.startsWith('/login?next=') ||
    page.message.includes('session has ended');
  if (asksForLogin) return 'login';
  return page.status === 403 || page.status >= 500 ? page.status : 'in';
}

test.each(RANKS)('each route lets in a %s only if it should', async (rank) => {
  const { member, guest } = await startForum();
  const other = await member('Other');
  const owner = await member('Owner', 'ADMIN');
  await owner.submit('/admin/roles/new', 'Save', { name: 'Spare' });
  const roles = { member: [], moderator: ['MODERATOR'], administrator: ['ADMIN'] }[rank];
  const visitor = roles ? await member('Walker', ...roles) : guest;
  const others = await other.startThread();

  // Logging out goes last, and what removes things just before.
  const order = ([name]) =>
    Number(/deletion|cleanup|recovery/.test(name)) +
    Number(/logout/.test(name)) +
    Number(name === 'POST /logout');
  for (const [name, lowest] of expectations.toSorted((a, b) => order(a) - order(b))) {
    const [method, pattern] = name.split(' ');
    let id = 1;
    if (pattern.startsWith('/admin/roles')) id = 4;
    if (pattern.startsWith('/posts') && roles && !pattern.endsWith('report'))
      id = (await visitor.startThread()).postId;
    if (/report|like|dismissal/.test(pattern)) id = others.postId;
    if (pattern.includes('answer') && roles)
      id = (await other.reply(await visitor.startThread(), 'So')).postId;
    const path = pattern.replace(/\{.*/, '').replace(/:\w+/, id);
    const page = await (method === 'GET'
      ? visitor.get(path, { follow: false })
      : visitor.post(path, {}, { follow: false }));
    const allowed = RANKS.indexOf(rank) >= RANKS.indexOf(lowest);
    expect.soft(outcomeOf(page), name).toBe(allowed ? 'in' : roles ? 403 : 'login');
  }
});

test.each(RANKS)('each endpoint lets in a %s only if it should', async (rank) => {
  const { member, script } = await startForum();
  const other = await member('Other');
  const roles = { member: [], moderator: ['MODERATOR'], administrator: ['ADMIN'] }[rank];
  const walker = roles && (await member('Walker', ...roles));
  const caller = await script(walker);
  for (const [name, lowest] of listed(LOWEST_API_RANK)) {
    const [method, pattern] = name.split(' ');
    const own = await (walker ?? other).startThread();
    const postId = /like|answer/.test(pattern) ? (await other.reply(own, 'So')).postId : own.postId;
    const id = { threads: own.id, posts: postId }[pattern.split('/')[1]] ?? 1;
    const { status } = await caller.send(method, pattern.replace(':id', id));
    const allowed = RANKS.indexOf(rank) >= RANKS.indexOf(lowest);
    const outcome = [401, 403, 500].includes(status) ? status : 'in';
    expect.soft(outcome, name).toBe(allowed ? 'in' : roles ? 403 : 401);
  }
});

test('models refuse a viewer who may not, whichever way they are reached', async () => {
  const { forum, member, viewerOf } = await startForum();
  const thread = await (await member('Ann')).startThread();
  const bob = await viewerOf(await member('Bob'));
  for (const attempt of [
    () => setLock(forum, bob, thread.id, true),
    () => editPost(forum, bob, thread.postId, { body: 'Mine' }),
    () => cleanUpSpammer(forum, bob, 1),
    () => statistics(forum, bob),
  ]) {
    await expect(attempt()).rejects.toMatchObject({ status: 403 });
  }
});

test('menus and buttons appear only for those who may use them', async () => {
  const { member } = await startForum();
  const thread = await (await member('Ann')).startThread();
  const offered = async (visitor) => {
    const page = await visitor.get(thread.path);
    return ['Report', 'Edit', 'Lock', 'Moderation', 'Administration']
      .filter((label) => page.offers(label))
      .join();
  };
  expect(await offered(await member('Bob'))).toBe('Report');
  expect(await offered(await member('Mod', 'MODERATOR'))).toBe('Report,Edit,Lock,Moderation');
  expect(await offered(await member('Root', 'ADMIN'))).toBe(
    'Report,Edit,Lock,Moderation,Administration',
  );
});
