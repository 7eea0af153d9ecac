import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/free-port.js';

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

async function freshPostgres(isMigrated) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await administer(`CREATE DATABASE ${name} TEMPLATE ${isMigrated ? 'migrated' : 'template1'}`);
  onTestFinished(() => administer(`DROP DATABASE ${name} WITH (FORCE)`));
  return inject('postgres').replace(/\w+$/, name);
}

/** The variables of a forum with its own port and an empty database. `{port}` is filled in. */
export async function freshEnvironment(variables = {}, { isMigrated = false } = {}) {
  const PORT = variables.SAME_PORT ?? String(await freePort());
  const given = Object.entries(variables).map(([name, value]) => [
    name,
    value.replace('{port}', PORT),
  ]);
  return {
    DATA_DIR: variables.DATA_DIR ?? scratchFolder(),
    ...(onPostgres && !variables.DATABASE_URL && { DATABASE_URL: await freshPostgres(isMigrated) }),
    ...Object.fromEntries(given),
    PORT,
  };
}
