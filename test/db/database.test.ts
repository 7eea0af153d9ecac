import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { schemaDiff } from '../../scripts/schema-diff.js';
import { LOCK } from '../../src/db/postgresql.js';
import { sql } from '../../src/db/sql.js';
import { createSession } from '../../src/models/logins/sessions.js';
import { consumeRateLimitUpFront } from '../../src/models/rate-limits.js';
import { freshEnvironment, onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { behindPgBouncer, hasPgBouncer } from '../support/pgbouncer.js';

const member = (handle) => ({
  data: { handle, nameKey: handle, displayName: handle, createdAt: new Date() },
});

test('the migrations give exactly the schema', async () => {
  const { forum } = await startForum();
  expect(await schemaDiff(forum.config.database)).toBe('');
  await forum.db.write((tx) => tx.$executeRaw`DROP INDEX "Member_handle_key"`);
  expect(await schemaDiff(forum.config.database)).toContain('Member_handle_key');
});

test('a write during a transaction that fails is kept, and uncommitted rows are never read', async () => {
  const { forum, db } = await startForum();
  let bystander;
  const doomed = forum.db.write(async (tx) => {
    await tx.member.create(member('doomed'));
    bystander = forum.db.write((other) => other.member.create(member('kept')));
    await sleep(50);
    throw new Error(`others saw ${await db.member.count()}`);
  });
  await expect(doomed).rejects.toThrow('others saw 0');
  await bystander;
  expect(await db.member.findMany({ select: { handle: true } })).toEqual([{ handle: 'kept' }]);
});

test.skipIf(onPostgres)(
  'on SQLite the reader cannot write, and commits are fully synchronous',
  async () => {
    const { forum, db } = await startForum();
    await expect(db.member.create(member('stray'))).rejects.toThrow('readonly');
    expect(await forum.db.write((tx) => tx.$queryRaw`PRAGMA synchronous`)).toEqual([
      { synchronous: 2 },
    ]);
  },
);

test('a transaction that has ended writes nothing more', async () => {
  const { forum, db } = await startForum();
  const { tx } = await forum.db.write(async (tx) => ({ tx }));
  await expect(tx.execute(sql`DELETE FROM "CategoryGrant"`)).rejects.toThrow('already closed');
  await expect(tx.categoryGrant.deleteMany()).rejects.toThrow('already closed');
  expect(await db.categoryGrant.count()).toBe(6);
});

test('a read that Prisma wraps in a transaction works, and takes nothing from a write', async () => {
  const { forum, db } = await startForum();
  const find = (id) => db.category.findUnique({ where: { id, OR: [{ name: { not: '' } }] } });
  const afterTicks = async (ticks, work) => {
    while (ticks-- > 0) await null;
    return work();
  };
  for (let ticks = 0; ticks < 30; ticks++) {
    const [, ...found] = await Promise.all([
      afterTicks(ticks, () => forum.db.write((tx) => tx.member.create(member(`m${ticks}`)))),
      find(1),
      find(2),
    ]);
    expect(found.map(({ id }) => id)).toEqual([1, 2]);
  }
  const ids = Array.from({ length: 40_000 }, (_, n) => n);
  expect(await db.member.findMany({ where: { id: { in: ids } } })).toHaveLength(30);
});

test('a write that went on after a failed statement is either stored or fails', async () => {
  const { forum, db } = await startForum();
  const writing = forum.db.write(async (tx) => {
    await tx.member.create(member('twice'));
    await tx.member.create(member('twice')).catch(() => {});
  });
  const isStored = await writing.then(
    () => true,
    () => false,
  );
  expect([isStored, await db.member.count()]).toEqual(onPostgres ? [false, 0] : [true, 1]);
});

test('dates, bytes and large numbers come back as they were stored', async () => {
  const { forum, db } = await startForum();
  const { id: memberId } = await forum.db.write((tx) => tx.member.create(member('ann')));
  for (const date of ['1969-07-20T20:17:40.123Z', '+012000-01-01T00:00:00.000Z']) {
    const data = {
      memberId,
      credentialId: date,
      name: '',
      publicKey: new Uint8Array([0, 255]),
      counter: 2n ** 32n,
      createdAt: new Date(date),
    };
    await forum.db.write((tx) => tx.passkey.create({ data }));
    expect(await db.passkey.findFirst({ where: { createdAt: data.createdAt } })).toMatchObject(
      data,
    );
  }
});

test('two forums writing to one database lose nothing, whatever its default isolation', async () => {
  const env = await freshEnvironment();
  if (onPostgres) env.DATABASE_URL += '?options=-c default_transaction_isolation=serializable';
  const one = await startForum(env);
  const two = await startForum(one.env);
  const ann = await one.member('Ann');
  const thread = await ann.startThread();
  await Promise.all([one, two, one, two].map((node) => node.fill(thread, ann, 5)));
  const posts = await one.db.post.findMany({ orderBy: { id: 'asc' } });
  expect(posts.map(({ position }) => position)).toEqual(
    Array.from({ length: 21 }, (_, n) => n + 1),
  );
});

test('a database from a newer version is refused', async () => {
  const { forum, env } = await startForum();
  await forum.db.write((tx) => tx.$executeRaw`INSERT INTO "_migration" VALUES ('999-future.sql')`);
  await expect(startForum(env)).rejects.toThrow('written by a newer Stoa');
});

test.runIf(onPostgres)(
  'on PostgreSQL a write does not wait for the readers’ connections',
  async () => {
    const { forum, db } = await startForum({}, NO_BACKGROUND);
    const holder = new pg.Client(forum.config.database.address);
    await holder.connect();
    await holder.query('SELECT pg_advisory_lock(1)');
    const reads = Promise.all(
      Array.from({ length: 30 }, () => db.$queryRaw`SELECT 1 FROM pg_advisory_xact_lock_shared(1)`),
    );
    await expect
      .poll(async () => (await holder.query('SELECT * FROM pg_locks WHERE NOT granted')).rowCount, {
        timeout: 30_000,
      })
      .toBeGreaterThanOrEqual(3);
    expect((await forum.db.write((tx) => tx.member.create(member('prompt')))).handle).toBe(
      'prompt',
    );
    await holder.end();
    await reads;
  },
);

// pg warns of this once in a process, so the test watches for the cause.
test.runIf(onPostgres)('on PostgreSQL no query is sent on a connection that is busy', async () => {
  const { forum, member } = await startForum();
  const [busy, overlapping] = [new Set(), []];
  const { query } = pg.Client.prototype;
  const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (...args) {
    if (busy.has(this)) overlapping.push(args[0].text);
    const result = query.apply(this, args);
    if (result) busy.add(this);
    return result?.finally(() => busy.delete(this));
  });
  onTestFinished(() => spy.mockRestore());
  await (await member('Ann')).startThread();
  // Prisma loads the relations of one query all at once.
  await forum.db.write((tx) =>
    tx.thread.findMany({ include: { posts: true, author: true, category: true } }),
  );
  expect(overlapping).toEqual([]);
});

test.runIf(onPostgres)(
  'on PostgreSQL, sessions, read marks and rate counts do not wait for the forum’s lock',
  async () => {
    const { forum, member, db, viewerOf } = await startForum({ RATE_LIMITS: 'on' }, NO_BACKGROUND);
    const [ann, bob] = [await member('Ann'), await member('Bob')];
    const thread = await ann.startThread();
    const sessions = await db.session.count();
    const holder = new pg.Client(forum.config.database.address);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query(`BEGIN; ${LOCK}`);

    await bob.get(thread.path);
    await createSession(forum, 'a guest', '{}');
    await consumeRateLimitUpFront(forum, await viewerOf(bob), 'uploading');
    expect(await db.session.count()).toBe(sessions + 1);
    await expect.poll(() => db.readMark.count({ where: { memberId: bob.id } })).toBe(1);
  },
);

test.runIf(onPostgres).each([false, ...(hasPgBouncer ? [true] : [])])(
  'on PostgreSQL, statements are prepared unless a pooler is in between (%s)',
  async (isPooled) => {
    const env = await freshEnvironment();
    if (isPooled) env.DATABASE_URL = await behindPgBouncer(env.DATABASE_URL);
    const { forum, member } = await startForum(env);
    const [ann, bob] = [await member('Ann'), await member('Bob')];
    const thread = await ann.startThread();
    const pages = await Promise.all(
      Array.from({ length: 30 }, (_, n) =>
        n % 3 ? bob.get(n % 2 ? '/' : thread.path) : ann.reply(thread, `Reply ${n}`),
      ),
    );
    expect(new Set(pages.map(({ status }) => status))).toEqual(new Set([200]));
    const prepared = await forum.db.write(
      (tx) => tx.$queryRaw`SELECT name FROM pg_prepared_statements`,
    );
    expect(prepared.length > 0).toBe(!isPooled);
  },
);

test.runIf(onPostgres)('on PostgreSQL, a full-text match is planned for its words', async () => {
  const { forum, member } = await startForum();
  await (await member('Ann')).startThread('Compost');
  const [found, prepared] = await forum.db.write(async (tx) => [
    await tx.rows(forum.db.fullText([['compost']], true)),
    await tx.$queryRaw`SELECT statement FROM pg_prepared_statements`,
  ]);
  expect(found).toHaveLength(1);
  expect(prepared.length).toBeGreaterThan(0);
  expect(prepared.filter(({ statement }) => statement.includes('tsquery'))).toEqual([]);
});
