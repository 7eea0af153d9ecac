import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { loadConfig } from '../../src/config/config.js';
import { migrationScript } from '../../src/db/migrations.js';
import { openTransfer } from '../../src/db/open-transfer.js';
import { readBackupLines } from '../../src/models/backups/file.js';
import { fill } from '../../src/models/backups/restoring.js';
import { launch, serve, stoa } from '../support/command.js';
import { onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

const COPIES = 1500;
/** Each lengthens thread 2 by a post like its first. */
const MORE_POSTS = `
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${COPIES})
  INSERT INTO "Post" ("threadId", "authorId", "position", "body", "html", "rendering", "createdAt")
  SELECT 2, p."authorId", t."postCount" + i, 'Slugs, **part** ' || i, '', 'old', t."lastPostAt"
  FROM n, "Post" p, "Thread" t WHERE t."id" = 2 AND p."threadId" = 2 AND p."position" = 1;
  UPDATE "Thread" SET "postCount" = "postCount" + ${COPIES} WHERE "id" = 2`;
/** Holds up the sixth migration, which updates the site, for as long as it exists. */
const STALL = onPostgres
  ? `CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(4); RETURN NEW; END';
     CREATE TRIGGER stall AFTER UPDATE ON "Site" EXECUTE FUNCTION stall()`
  : `CREATE TRIGGER stall AFTER UPDATE ON "Site" BEGIN
       SELECT COUNT(*) FROM (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n); END`;

async function using(env, mode, work) {
  const db = await openTransfer(loadConfig(env).database, mode);
  try {
    const result = await work(db);
    await db.commit();
    return result;
  } finally {
    await db.close();
  }
}

async function forumOfRelease() {
  const { env, forum, stop } = await startForum({}, NO_BACKGROUND);
  await stop();
  await using(env, 'write', async (db) => {
    const lines = readBackupLines('test/db/released/0.1.0.backup');
    const { migrations } = (await lines.next()).value;
    await db.dropSchema();
    await db.run('DELETE FROM "_migration"');
    for (const name of migrations)
      await db.run(migrationScript(forum.config.database.dialect, name));
    await fill(db, lines);
    await db.run(`${MORE_POSTS}; ${STALL}`);
  });
  return env;
}

const textsIn = (env) =>
  using(env, 'read', async (db) => {
    const [columns, texts] = [await db.columns('Post'), {}];
    for await (const row of db.rows('Post'))
      texts[row[columns.indexOf('id')]] = row[columns.indexOf('body')];
    return texts;
  });

test('a kill during an upgrade undoes it, and kills during its background work lose nothing', async () => {
  const env = await forumOfRelease();
  const texts = await textsIn(env);
  const { child, closed } = launch(['serve'], env);
  const isUnderWay = onPostgres
    ? () =>
        using(
          env,
          'read',
          async (db) =>
            (
              await db.run(
                `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()`,
              )
            ).rowCount > 0,
        )
    : async () => existsSync(join(env.DATA_DIR, 'stoa.db.version-2-wal')) && sleep(300, true);
  await expect.poll(isUnderWay, { timeout: 60_000 }).toBe(true);
  child.kill('SIGKILL');
  await closed;
  await using(env, 'write', async (db) => {
    expect(await db.count('_migration')).toBe(2);
    await db.run(onPostgres ? 'DROP FUNCTION stall CASCADE' : 'DROP TRIGGER stall');
  });

  const stale = () =>
    using(env, 'read', async (db) => {
      let count = 0;
      for await (const row of db.rows('Post')) count += Number(row.includes('old'));
      return count;
    });
  for (let round = 0; round < 3; round++) {
    const [left, server] = [await stale(), await serve(env)];
    await expect.poll(stale, { timeout: 60_000, interval: 10 }).toBeLessThan(Math.max(left, 1));
    await server.stop('SIGKILL');
    if (round === 0) expect(await stale(), 'the first kill is amid the work').toBeGreaterThan(0);
  }

  const { db, guest, index } = await startForum(env);
  await vi.waitFor(
    async () => expect(await db.post.count({ where: { rendering: 'old' } })).toBe(0),
    120_000,
  );
  await index();
  expect(await textsIn(env)).toEqual(texts);
  expect(await db.post.count({ where: { html: { contains: '<strong>part</strong>' } } })).toBe(
    COPIES,
  );
  expect((await guest.get(`/search?q=slug+part+${COPIES}`)).texts('.hit')[0]).toContain(
    `part ${COPIES}`,
  );
  const { stdout } = await stoa(['doctor'], env);
  expect(stdout).toMatch(
    /ok +The search index is whole.*ok +The word counts for ranking are right/s,
  );
});
