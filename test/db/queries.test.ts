import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { listedThreads } from '../../src/access/visibility.js';
import { onPostgres } from '../support/environment.js';
import { GENERAL, NO_BACKGROUND, STAFF, startForum } from '../support/forum.js';
import { seeded } from '../support/random.js';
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
  /** Of a second visit, with no page in the cache. */
  async function coldQueriesOf(reader, path) {
    expect((await reader.get(path)).status).toBe(200);
    for (const key of [...site.forum.cache.keys()])
      if (key !== 'site') site.forum.cache.delete(key);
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
  expect(await counts()).toEqual([5, 6, 10, 9]);
  await fill(thread, ann, 19);
  for (let n = 0; n < 19; n++) await ann.startThread();
  expect(await counts()).toEqual([5, 6, 10, 9]);
  await guest.get(thread.path);
  await bob.get('/threads/2');
  expect(await queriesOf(() => guest.get(thread.path))).toHaveLength(2);
});

test('20 posts cost the API no more queries than one', async () => {
  const { url, ann, thread, fill, coldQueriesOf } = await withTracing();
  const scripts = [new Script(url), await new Script(url).as('ann')];
  const counts = async () => {
    const all = [];
    for (const script of scripts)
      all.push((await coldQueriesOf(script, '/threads/1/posts')).length);
    return all;
  };
  const forOne = await counts();
  await fill(thread, ann, 25);
  expect(await counts()).toEqual(forOne);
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
          '/?list=top',
          '/?list=top&period=week',
          '/?list=unanswered',
          '/bookmarks',
          '/notifications',
          '/removed',
          `/threads/${thread.id}/unread`,
          `/api/v1/threads/${thread.id}`,
          '/search?q=hello',
          '/api/v1/search?q=hello',
        ])
          await reader.get(path);
    });
    const db = new Sqlite(forum.config.database.address, { readonly: true });
    onTestFinished(() => db.close());
    const steps = queries.flatMap((query) => {
      const plan = db
        .prepare(`EXPLAIN QUERY PLAN ${query}`)
        .all(Array(query.split('?').length - 1).fill(1))
        .map(({ detail }) => detail);
      // Here `t` is the 30 threads among which the next unread one is looked for.
      return plan.includes('CO-ROUTINE t') ? plan.filter((step) => step !== 'SCAN t') : plan;
    });
    const scanned = new Set(
      steps.flatMap((step) => /^SCAN (?!CONSTANT)(?:main\.)?(\w+)/.exec(step)?.[1] ?? []),
    );
    // The head of a queue, the full-text index, a list of ids, the results of four subqueries, and an index of few posts.
    expect([...scanned].sort()).toEqual([
      'SearchChange',
      'SearchIndex',
      'c',
      'counted',
      'found',
      'json_each',
      'p',
      'w',
    ]);
    expect(
      steps.filter((step) => /^SCAN p\b/.test(step) && !/Post_(outOfOrder|held)/.test(step)),
    ).toEqual([]);
    for (const index of [
      'Thread_state_pinned_lastPostAt_id_categoryId_idx',
      'Thread_state_lastPostAt_id_idx',
      'Post_threadId_position_idx',
      'Post_authorId_createdAt_idx',
      'Post_submission',
      'Post_replies',
      'Post_removedByAuthor',
      'Notification_memberId_id_idx',
      'Thread_categoryPins',
      'Thread_top',
      'Thread_unanswered',
    ])
      expect(steps.join()).toContain(index);
  },
);

test.skipIf(onPostgres)(
  'the unread posts before a later page are found by their date',
  async () => {
    const { forum, ann, bob, thread, fill, queriesOf } = await withTracing();
    await fill(thread, ann, 25);
    const queries = await queriesOf(() => bob.get(`${thread.path}?page=2`));
    const query = queries.find((each) => each.includes('"firstAt"'));
    const db = new Sqlite(forum.config.database.address, { readonly: true });
    onTestFinished(() => db.close());
    const plan = db
      .prepare(`EXPLAIN QUERY PLAN ${query}`)
      .all(Array(query.split('?').length - 1).fill(1));
    const steps = plan.map(({ detail }) => detail).join();
    expect(steps).toContain('(threadId=? AND createdAt>? AND createdAt<?)');
    expect(steps).toContain('Post_outOfOrder');
  },
);

test('a late page, which is found by the counts of each period, is the one that counting from the top gives', async () => {
  const { guest, ann, viewerOf, forum, db } = await withTracing();
  const random = seeded(3);
  await forum.db.write(async (tx) => {
    await tx.thread.createMany({
      data: Array.from({ length: 3000 }, (_, n) => ({
        title: `T${n}`,
        categoryId: random() < 0.8 ? GENERAL : STAFF,
        state: 'visible',
        postCount: 1,
        lastPostId: 1,
        pinned: random() < 0.01,
        // Many share a date, and some are from before 1970.
        lastPostAt: new Date(Math.floor(random() * 400 - 20) * 2 ** 29),
      })),
    });
    await tx.thread.updateMany({
      where: { id: { gt: 100, lt: 400 } },
      data: { lastPostAt: new Date(2 ** 33) },
    });
    await tx.thread.updateMany({
      where: { id: { gt: 350, lt: 500 } },
      data: { categoryId: STAFF },
    });
    await tx.thread.updateMany({
      where: { id: { gt: 450, lt: 600 } },
      data: { state: 'removed', postCount: 0 },
    });
    await tx.thread.updateMany({
      where: { pinned: false, id: { gt: 2970 } },
      data: { pinnedInCategory: true },
    });
    const threadCount = await tx.thread.count({ where: { categoryId: GENERAL, state: 'visible' } });
    await tx.category.update({ where: { id: GENERAL }, data: { threadCount } });
  });
  const all = await db.thread.findMany({
    where: listedThreads(await viewerOf(ann)),
    orderBy: [{ pinned: 'desc' }, { lastPostAt: 'desc' }, { id: 'desc' }],
  });
  const titles = [];
  for (let page = 1; page <= Math.ceil(all.length / 20); page++)
    titles.push(...(await guest.get(`/?page=${page}`)).titles);
  expect(all.length).toBeGreaterThan(2000);
  expect(titles).toEqual(all.map(({ title }) => title));

  const inCategory = [...all].sort((a, b) => b.pinnedInCategory - a.pinnedInCategory);
  for (const page of [1, 2, 60, 100])
    expect((await guest.get(`/categories/${GENERAL}-general?page=${page}`)).titles).toEqual(
      inCategory.slice(20 * (page - 1), 20 * page).map(({ title }) => title),
    );
});
