import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { freshEnvironment, scratchFolder } from './environment.js';

/** Runs the SQL in a new database of the kind that this run tests, and returns its URL. */
export async function databaseWith(sql) {
  const url = (await freshEnvironment()).DATABASE_URL;
  if (!url) {
    const file = join(scratchFolder(), 'old.db');
    new Sqlite(file).exec(sql).close();
    return `file:${file}`;
  }
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql);
  await client.end();
  return url;
}

export function fileWith(content, name = 'users.csv') {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}
