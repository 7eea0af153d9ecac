import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { startThread } from '../../src/models/posts/posting.js';
import { onPostgres } from '../support/environment.js';
import { GENERAL, NO_BACKGROUND, startForum } from '../support/forum.js';
import { Script } from '../support/script.js';

async function withTracing() {
  const site = await startForum({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const [ann, bob] = [await site.member('Ann'), await site.member('Bob')];
  const thread = await ann.startThread();
  async function queriesOf(work) {
    site.logs.length = 0;
    await work();
    return site.logs.flatMap(({ query }) => query?.trim() ?? []);
  }
  /** Of a second visit, after a write has put every cached page out of date. */
  async function coldQueriesOf(reader, path) {
    expect((await reader.get(path)).status).toBe(200);
    await site.forum.db.write(async () => {});
    return queriesOf(() => reader.get(path));
  }
  return { ...site, ann, bob, thread, queriesOf, coldQueriesOf };
}

test('the hot pages make the same few queries for 1 item as for 20, and write nothing', async () => {
  const { guest, ann, bob, thread, fill, queriesOf, coldQueriesOf } = await withTracing();
  const counts = async () => {
    const all = [];
    for (const reader of [guest, bob])
      for (const path of [thread.path, '/']) all.push(await coldQueriesOf(reader, path));
    expect(all.flat().filter((query) => !query.startsWith('SELECT'))).toEqual([]);
    return all.map(({ length }) => length);
  };
  expect(await counts()).toEqual([5, 4, 12, 9]);
  await fill(thread, ann, 19);
  for (let n = 0; n < 19; n++) await ann.startThread();
  expect(await counts()).toEqual([5, 4, 12, 9]);
  await guest.get(thread.path);
  await bob.get('/threads/2');
  expect(await queriesOf(() => guest.get(thread.path))).toHaveLength(1);
});

test('20 posts cost the API no more queries than the page', async () => {
  const { url, guest, ann, thread, fill, coldQueriesOf } = await withTracing();
  await fill(thread, ann, 25);
  for (const [visitor, script] of [
    [guest, new Script(url)],
    [ann, await new Script(url).as('ann')],
  ]) {
    const [api, page] = [
      await coldQueriesOf(script, '/threads/1/posts'),
      await coldQueriesOf(visitor, thread.path),
    ];
    expect(api.length).toBeLessThanOrEqual(page.length);
  }
});

test.skipIf(onPostgres)(
  'what must not slow down as a forum grows reads no table from end to end',
  async () => {
    const { forum, guest, ann, bob, thread, queriesOf, announce } = await withTracing();
    const queries = await queriesOf(async () => {
      await bob.reply(thread, 'Hello');
      await announce();
      for (const reader of [guest, ann])
        for (const path of [
          '/',
          '/categories/1',
          thread.path,
          '/users/1',
          '/unread',
          '/search?q=hello',
        ])
          await reader.get(path);
    });
    const db = new Sqlite(forum.config.database.address, { readonly: true });
    onTestFinished(() => db.close());
    const steps = queries.flatMap((query) =>
      db
        .prepare(`EXPLAIN QUERY PLAN ${query}`)
        .all(Array(query.split('?').length - 1).fill(1))
        .map(({ detail }) => detail),
    );
    const scanned = new Set(
      steps.flatMap((step) => /^SCAN (?:main\.)?(\w+)/.exec(step)?.[1] ?? []),
    );
    // The full-text index, two tiny tables, a queue, and the results of two subqueries.
    expect([...scanned].sort()).toEqual(['SearchIndex', 'Site', '_migration', 'a', 'found', 'w']);
    for (const index of [
      'Thread_state_pinned_lastPostAt_id_categoryId_idx',
      'Thread_state_lastPostAt_id_idx',
      'Post_threadId_position_idx',
      'Post_authorId_createdAt_idx',
      'Post_submission',
    ])
      expect(steps.join()).toContain(index);
  },
);

test('late pages, which are counted from the far end, follow on from the early ones', async () => {
  const { guest, ann, viewerOf, forum } = await withTracing();
  const viewer = await viewerOf(ann);
  for (let n = 2; n <= 65; n++)
    await startThread(forum, viewer, { title: String(n), body: 'Text', categoryId: GENERAL });
  const pages = await Promise.all(
    [1, 2, 3, 4].map(async (page) => (await guest.get(`/?page=${page}`)).titles),
  );
  expect(pages.flat()).toEqual([
    ...Array.from({ length: 64 }, (_, n) => String(65 - n)),
    'A thread',
  ]);
});
