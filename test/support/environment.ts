import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { pino } from 'pino';
import { inject, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { openDatabase } from '../../src/db/open-database.js';

export const onPostgres = Boolean(inject('postgres'));

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'stoa-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function administer(sql) {
  const client = new pg.Client(inject('postgres'));
  await client.connect();
  await client.query(sql);
  await client.end();
}

export async function freshPostgres(template) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`CREATE DATABASE ${name} TEMPLATE ${template}`);
  onTestFinished(() => administer(`DROP DATABASE ${name} WITH (FORCE)`));
  return inject('postgres').replace(/\w+$/, name);
}

let migratedSqlite;

/** Copying a database that has its tables takes a fraction of the time of making them. */
async function folderWithSqlite() {
  const folder = scratchFolder();
  const address = join(folder, 'stoa.db');
  if (migratedSqlite) writeFileSync(address, migratedSqlite, { mode: 0o600 });
  else {
    await (await openDatabase({ dialect: 'sqlite', address }, pino())).close();
    migratedSqlite = readFileSync(address);
  }
  return folder;
}

/** The variables of a forum with its own port and an empty database. `{port}` is filled in. */
export async function freshEnvironment(variables = {}, { isMigrated = false } = {}) {
  const PORT = variables.SAME_PORT ?? String(await freePort());
  const given = Object.entries(variables).map(([name, value]) => [
    name,
    value.replace('{port}', PORT),
  ]);
  const isCopied = isMigrated && !onPostgres && !variables.DATABASE_URL;
  return {
    DATA_DIR: variables.DATA_DIR ?? (isCopied ? await folderWithSqlite() : scratchFolder()),
    ...(onPostgres &&
      !variables.DATABASE_URL && {
        DATABASE_URL: await freshPostgres(isMigrated ? 'migrated' : 'template1'),
      }),
    ...Object.fromEntries(given),
    PORT,
  };
}
