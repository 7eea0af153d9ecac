import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { schemaDiff } from '../../scripts/schema-diff.js';
import { onPostgres } from '../support/environment.js';
import { startForum } from '../support/forum.js';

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

test('two forums writing to one database lose nothing', async () => {
  const one = await startForum();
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
