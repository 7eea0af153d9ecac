import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { allRows, withSource } from '../../src/importers/sql.js';
import { stoa } from '../support/command.js';
import { freshEnvironment, onPostgres, scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';
import { behindPgBouncer, hasPgBouncer } from '../support/pgbouncer.js';
import { databaseWith } from '../support/sources.js';

async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

const schemasInUse = async (url) =>
  (await query(url, `SELECT schemaname FROM pg_tables WHERE tablename = 'Site' ORDER BY 1`)).map(
    ({ schemaname }) => schemaname,
  );

/** As PostgreSQL's manual advises: a schema named after the role, which may create nothing else. */
async function roleWithSchema(url) {
  const role = `forum_${randomUUID().slice(0, 8)}`;
  await query(url, `CREATE ROLE ${role} LOGIN; CREATE SCHEMA AUTHORIZATION ${role}`);
  return { role, url: url.replace('stoa@', `${role}@`) };
}

/** Writes and searches, which takes both Prisma and raw SQL. */
async function useForum(DATABASE_URL, word = 'lantern') {
  const site = await startForum({ DATABASE_URL });
  await (await site.member('Ann')).startThread(`About ${word}`);
  expect((await site.guest.get('/')).titles).toEqual([`About ${word}`]);
  expect((await site.guest.get(`/search?q=${word}`)).text).toContain(`About ${word}`);
  return site;
}

/** Moves a forum by backup and restore, and checks that it goes on from where it was. */
async function expectToMove({ env }, DATABASE_URL) {
  const file = join(scratchFolder(), 'forum.backup');
  const target = { ...env, DATABASE_URL };
  expect(await stoa(['backup', file], env)).toMatchObject({ code: 0 });
  expect(await stoa(['restore', file], target)).toMatchObject({ code: 0 });
  expect(await stoa(['doctor'], target)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 member and 1 post'),
  });
  const { member } = await startForum({ DATABASE_URL });
  expect((await (await member('Bob')).startThread()).id).toBe(2);
}

describe.runIf(onPostgres)('on PostgreSQL', () => {
  const emptyDatabase = async () => (await freshEnvironment()).DATABASE_URL;

  test('a role with its own schema keeps its forum there, beside another role’s', async () => {
    const database = await emptyDatabase();
    await useForum(database, 'harbour');
    const [one, two] = [await roleWithSchema(database), await roleWithSchema(database)];
    await expectToMove(await useForum(one.url), `${two.url}?schema=${two.role}`);
    expect(await schemasInUse(database)).toEqual([one.role, two.role, 'public'].sort());
  });

  test('?schema= names the schema, which is made if need be, and other options still count', async () => {
    const url = await emptyDatabase();
    const site = await useForum(`${url}?options=-c application_name=mine&schema=Mill-Lane 2`);
    expect(await site.db.$queryRaw`SELECT current_setting('application_name') AS name`).toEqual([
      { name: 'mine' },
    ]);
    await expectToMove(site, `${url}?schema=copy`);
    expect(await schemasInUse(url)).toEqual(['Mill-Lane 2', 'copy']);
  });

  test('a forum in public is not swapped for an empty one by ?schema=, and the log says so', async () => {
    const url = await emptyDatabase();
    await useForum(url);
    const { guest, logs } = await startForum({ DATABASE_URL: `${url}?schema=forum` });
    expect((await guest.get('/')).titles).toEqual(['About lantern']);
    expect(JSON.stringify(logs)).toContain('?schema=forum is not used');
  });

  test('a forum stays in public when its role is given a schema later', async () => {
    const url = await emptyDatabase();
    const site = await useForum(url);
    await query(url, 'CREATE SCHEMA stoa');
    await expectToMove(site, await emptyDatabase());
    expect(await schemasInUse(url)).toEqual(['public']);
  });

  test('an importer reads the schema that its source’s URL names', async () => {
    const url = await databaseWith(`CREATE TABLE users AS SELECT 'other' AS name;
      CREATE SCHEMA "Old"; CREATE TABLE "Old".users AS SELECT 'ann' AS name`);
    expect(
      await withSource(`${url}?schema=Old`, (source) => allRows(source, 'SELECT * FROM users')),
    ).toEqual([{ name: 'ann' }]);
  });

  describe.runIf(hasPgBouncer)('behind PgBouncer in transaction mode', () => {
    test('?schema=public works', async () => {
      await useForum(`${await behindPgBouncer(await emptyDatabase())}?schema=public`);
    });

    test('a role’s own schema works, with backup and restore', async () => {
      const pooled = async () => behindPgBouncer((await roleWithSchema(await emptyDatabase())).url);
      await expectToMove(await useForum(await pooled()), await pooled());
    });

    test.each([
      ['refuses', ''],
      ['drops', 'ignore_startup_parameters = options'],
    ])('if it %s the search path, the message gives a command that works', async (_, setting) => {
      const url = await emptyDatabase();
      const pooled = async () => `${await behindPgBouncer(url, setting)}?schema=forum`;
      const refusal = await startForum({ DATABASE_URL: await pooled() }).catch(String);
      expect(refusal).toContain('ALTER ROLE');
      expect(await schemasInUse(url)).toEqual([]);
      await query(url, /CREATE SCHEMA.*;/.exec(refusal)[0]);
      await useForum(await pooled());
      expect(await schemasInUse(url)).toEqual(['forum']);
    });
  });
});
