import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTransfer } from '../../../src/db/open-transfer.js';
import { select } from '../../../src/db/select.js';
import { sql } from '../../../src/db/sql.js';
import { seedDemo } from '../../../src/importers/demo/seed.js';
import { checkCounters } from '../../../src/models/health/counters.js';
import { checkSearch } from '../../../src/models/health/entries.js';
import { checkPostings } from '../../../src/models/health/postings.js';
import { enrol } from '../../support/authenticators.js';
import { stoa } from '../../support/command.js';
import { freshEnvironment, onPostgres } from '../../support/environment.js';
import { NO_BACKGROUND, startForum } from '../../support/forum.js';
import { plant, times } from '../../support/search.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

const levels = ({ stdout }, level) =>
  stdout
    .split('\n')
    .filter((line) => line.startsWith(level))
    .map((line) => line.slice(7));

test('advice does not fail a healthy forum; wrong counters and a wrong index do, until they are repaired', async () => {
  const { env, forum, guest, db } = await startForum();
  await seedDemo(forum, PASSWORD);
  const healthy = await stoa(['doctor'], env);
  expect([healthy.code, levels(healthy, 'advice').join()]).toEqual([
    0,
    expect.stringContaining('No mail is set up'),
  ]);

  const state = async () => [
    await db.thread.findMany({ orderBy: { id: 'asc' } }),
    await db.category.findMany({ orderBy: { id: 'asc' } }),
    (await guest.get('/search?q=the')).texts('.hit h2'),
  ];
  const before = await state();
  await forum.db.write(async (tx) => {
    await tx.thread.update({ where: { id: 1 }, data: { postCount: 99 } });
    await tx.post.updateMany({ where: { threadId: 2 }, data: { likeCount: 3, position: 0 } });
    await tx.category.update({ where: { id: 3 }, data: { threadCount: 0 } });
    await tx.searchEntry.delete({ where: { postId: 2 } });
    if (!onPostgres)
      await tx.$executeRaw`INSERT INTO "TitleIndex" ("TitleIndex") VALUES ('delete-all')`;
  });
  const broken = await state();
  const found = await stoa(['doctor'], env);
  expect([found.code, levels(found, 'FAULT')]).toEqual([
    1,
    [expect.stringMatching(/wrong counters: [34]\. Run/), expect.stringContaining('search index')],
  ]);
  expect(await state()).toEqual(broken);
  const mended = await stoa(['doctor', '--repair'], env);
  expect([mended.code, levels(mended, 'mended').length]).toEqual([0, 2]);
  expect([(await stoa(['doctor'], env)).code, await state()]).toEqual([0, before]);
});

test('members post between any two reads of a check, and it finds no fault', async () => {
  const { forum, db, member, fill, index } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const snapshot = (work) =>
    forum.db.snapshot((reader) =>
      work({
        async rows(query) {
          await fill(thread, ann, 1);
          await index();
          return reader.rows(query);
        },
      }),
    );
  for (const check of [checkCounters, checkSearch, checkPostings]) {
    const before = await db.post.count();
    expect(await check({ ...forum, db: { ...forum.db, snapshot } }, false), check.name).toBe(0);
    expect(await db.post.count()).toBeGreaterThan(before + 1);
  }
});

test('a long thread is renumbered in several transactions', async () => {
  const { forum, db, member } = await startForum({}, NO_BACKGROUND);
  const { id: threadId } = await (await member('Ann')).startThread();
  const post = { threadId, position: 0, createdAt: forum.now(), rendering: '', body: '', html: '' };
  await forum.db.write((tx) => tx.post.createMany({ data: Array(600).fill(post) }));
  const unnumbered = [];
  async function write(work) {
    const result = await forum.db.write(work);
    unnumbered.push(await db.post.count({ where: { position: 0 } }));
    return result;
  }
  expect(await checkCounters({ ...forum, db: { ...forum.db, write } }, true)).toBe(1);
  expect([unnumbered, await checkCounters(forum, false)]).toEqual([[100, 0], 0]);
});

test.skipIf(onPostgres)(
  'a whole number is bound as one, so a full-text table can look it up',
  async () => {
    const { db } = await startForum({}, NO_BACKGROUND);
    const typeOf = async (value) =>
      (await db.rows(select({ type: sql`typeof(${value})` })``))[0].type;
    expect(await Promise.all([7, new Date(), true, 0.5].map(typeOf))).toEqual([
      'integer',
      'integer',
      'integer',
      'real',
    ]);
  },
);

test.skipIf(onPostgres)(
  'the full-text index is filled anew in steps, between which posts are edited',
  async () => {
    const { forum, member } = await startForum({}, NO_BACKGROUND);
    const root = await member('Root', 'ADMIN');
    await plant(
      forum,
      times(210, (n) => [`T ${n}`, 'ale']),
    );
    await forum.db.write(
      (tx) => tx.$executeRaw`INSERT INTO "TitleIndex" ("TitleIndex") VALUES ('delete-all')`,
    );
    const bodies = ['porter', 'stout'];
    async function write(work) {
      await forum.db.write(work);
      const body = bodies.shift();
      for (const id of [1, 205]) await root.post(`/posts/${id}`, { body });
    }
    expect(await checkSearch({ ...forum, db: { ...forum.db, write } }, true)).toBe(210);
    const having = (word) => forum.db.read.rows(forum.db.fullText([[word]], false));
    expect([bodies, await having('porter'), await having('stout')]).toEqual([
      [],
      [],
      [{ postId: 1 }, { postId: 205 }],
    ]);
    expect([await checkSearch(forum, false), await forum.db.damage()]).toEqual([0, []]);
  },
);

test('it names a proxy that is not trusted, a mail server that refuses, and a lost SECRET', async () => {
  const smtp = await startSmtp();
  const site = await startForum();
  await enrol(site, await site.member('Ann'));
  expect(levels(await stoa(['doctor'], { ...site.env, ...smtp.env }), 'ok')).toContain(
    'The mail server answers.',
  );
  const wrong = {
    BASE_URL: 'https://forum.example.org',
    SMTP_URL: smtp.env.SMTP_URL.replace('p%40ss', 'no'),
    SECRET: 'x'.repeat(20),
  };
  expect(levels(await stoa(['doctor'], { ...site.env, ...wrong }), 'FAULT')).toEqual(
    ['TRUST_PROXY', 'another SECRET', 'user name or password'].map((words) =>
      expect.stringContaining(words),
    ),
  );
});

test('it says what to do about a write lock that is held, and checks the rest', async () => {
  const { env, forum } = await startForum({}, NO_BACKGROUND);
  const command = await openTransfer(forum.config.database, 'write');
  const found = await stoa(['doctor'], env);
  await command.close();
  expect([found.code, levels(found, 'FAULT'), levels(found, 'advice').at(-1)]).toEqual([
    1,
    [expect.stringContaining('takes no writes')],
    expect.stringContaining('No daily backup'),
  ]);
});

test.skipIf(onPostgres)('it finds damage in the file', async () => {
  const { env, forum, db, stop } = await startForum();
  await seedDemo(forum, PASSWORD);
  const [{ rootpage }] =
    await db.$queryRaw`SELECT rootpage FROM sqlite_schema WHERE name = 'Post_createdAt_idx'`;
  await forum.db.write(async () => {});
  await stop();
  await stoa(['user', 'list'], env);
  const file = openSync(forum.config.database.address, 'r+');
  writeSync(file, Buffer.alloc(200, 7), 0, 200, rootpage * 4096 - 200);
  closeSync(file);
  expect(levels(await stoa(['doctor'], env), 'FAULT')).toEqual([
    expect.stringContaining('The database is damaged'),
  ]);
  writeFileSync(
    forum.config.database.address,
    readFileSync(forum.config.database.address).subarray(0, 9000),
  );
  expect((await stoa(['doctor'], env)).stderr).toContain('restore a backup');
  expect((await stoa(['doctor'], await freshEnvironment())).stdout).toContain(
    'stoa.db holds an empty forum',
  );
});
