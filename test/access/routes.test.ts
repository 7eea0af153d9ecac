import { expect, onTestFinished, test, vi } from 'vitest';
import { statistics } from '../../src/models/statistics.js';
import { cleanUpSpammer } from '../../src/models/moderation/suspensions.js';
import { setLock } from '../../src/models/moderation/threads.js';
import { editPost } from '../../src/models/posts/editing.js';
import { endpoints } from '../../src/routes/api.js';
import { routes } from '../../src/routes/index.js';
import { startForum } from '../support/forum.js';
import { checkedFetch } from '../support/script.js';
import { LOWEST_API_RANK, LOWEST_RANK } from './expectations.js';
import { withRecords } from './records.js';

const RANKS = Object.keys(LOWEST_RANK);
const listed = (table) =>
  RANKS.flatMap((rank) => table[rank].split(',').map((name) => [name.trim(), rank]));
const nameOf = ({ method, path }) => `${method.toUpperCase()} ${path}`;

test.each([
  ['route', routes, LOWEST_RANK],
  ['endpoint', endpoints, LOWEST_API_RANK],
])('every %s has exactly one expectation', (_, table, ranks) => {
  expect(table.map(nameOf).sort()).toEqual(
    listed(ranks)
      .map(([name]) => name)
      .sort(),
  );
});

/** Their handlers run, and find no SAML provider, directory, new forum or old address. Each has tests of its own. */
const NOT_HERE = /^\w+ \/(login\/saml\/|preferences\/directory$|setup$|\*rest$)/;

/** Logging out goes last, and what removes things just before. */
const lateness = ([name]) =>
  Number(/deletion|cleanup|recovery/.test(name)) +
  Number(/logout/.test(name)) +
  Number(name === 'POST /logout');

/** Sends each request in turn. One is let in if its handler runs, finds its records and forbids nothing. */
async function expectRanks({ rank, ranks, table, handler, askedToLogIn, walker }) {
  const handlers = new Map(table.map((each) => [nameOf(each), vi.spyOn(each, handler)]));
  onTestFinished(() => vi.restoreAllMocks());
  const site = await withRecords(rank);
  const send = await walker(site);
  for (const [name, lowest] of listed(ranks).toSorted((a, b) => lateness(a) - lateness(b))) {
    const isAllowed = RANKS.indexOf(rank) >= RANKS.indexOf(lowest);
    // A handler that does not run looks for no record.
    const request = isAllowed
      ? await site.requestFor(name)
      : { path: name.split(' ')[1].replace(/:\w+/g, 1) };
    handlers.get(name).mockClear();
    const status = await send(name.split(' ')[0], request, name);
    const outcome = {
      hasRun: handlers.get(name).mock.calls.length > 0,
      refusal: [askedToLogIn, 403, 404].includes(status) || status >= 500 ? status : undefined,
    };
    expect
      .soft(outcome, name)
      .toEqual(
        isAllowed
          ? { hasRun: true, refusal: NOT_HERE.test(name) ? 404 : undefined }
          : { hasRun: false, refusal: rank === 'guest' ? askedToLogIn : 403 },
      );
  }
}

test.each(RANKS)('each route lets in a %s only if it should', (rank) =>
  expectRanks({
    rank,
    ranks: LOWEST_RANK,
    table: routes,
    handler: 'controller',
    askedToLogIn: 'login',
    walker:
      ({ visitor }) =>
      async (method, { path, fields }) => {
        const page = await (method === 'GET'
          ? visitor.get(path, { follow: false })
          : visitor.post(path, fields, { follow: false }));
        const asksForLogin =
          page.headers.get('Location')?.startsWith('/login?next=') ||
          (page.status === 403 && page.message.includes('session has ended'));
        return asksForLogin ? 'login' : page.status;
      },
  }),
);

test.each(RANKS)('each endpoint lets in a %s only if it should', (rank) =>
  expectRanks({
    rank,
    ranks: LOWEST_API_RANK,
    table: endpoints,
    handler: 'run',
    askedToLogIn: 401,
    async walker({ visitor, script }) {
      const { url, headers } = await script(visitor.id && visitor);
      return async (method, { path, fields }, name) => {
        // The router refuses a patch that names no field.
        const { input } = endpoints.find((each) => nameOf(each) === name);
        const named = method === 'PATCH' && { [Object.keys(input.shape)[0]]: [[]] };
        const request = new Request(`${url}/api/v1${path}`, {
          method,
          body: method === 'GET' ? undefined : JSON.stringify({ ...fields, ...named }),
          headers: { 'Content-Type': 'application/json', ...headers },
        });
        return (await checkedFetch(request)).status;
      };
    },
  }),
);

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
