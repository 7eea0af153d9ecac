// npm run bench:corners [-- --only sqlite --match REGEX --keep DIR --quick]
// Makes the skewed forums. The timing is in test/corners/, since it finds records and fills in forms as the tests do.

import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { startVitest } from 'vitest/node';
import { startPostgres } from '../postgres.js';
import { stoa, type Environment } from './processes.js';
import { folder } from './setting.js';
import { fillSkewed } from './skewed/forum.js';
import { SIZES } from './skewed/shape.js';

const { values } = parseArgs({
  options: {
    only: { type: 'string' },
    match: { type: 'string', default: '' },
    quick: { type: 'boolean' },
    keep: { type: 'string', default: folder },
  },
});

async function administer(url: string, ...statements: string[]): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  for (const statement of statements) await client.query(statement);
  await client.end();
}

/** `cluster` is PostgreSQL's address. A forum that was kept is only migrated and analysed, as by any command. */
async function forumOf(size: string, posts: number, cluster?: string): Promise<Environment> {
  const DATA_DIR = resolve(values.keep, `${cluster ? 'postgresql' : 'sqlite'}-${size}`);
  const url = cluster?.replace(/\w+$/, size);
  const env = { DATA_DIR, ...(url && { DATABASE_URL: url }) };
  if (!existsSync(join(DATA_DIR, 'finished'))) {
    console.log(`Making ${DATA_DIR}`);
    rmSync(DATA_DIR, { recursive: true, force: true });
    mkdirSync(DATA_DIR, { recursive: true });
    if (cluster)
      await administer(cluster, `DROP DATABASE IF EXISTS ${size}`, `CREATE DATABASE ${size}`);
    await fillSkewed(env, posts);
    // As autovacuum would have, in ten years.
    if (url) await administer(url, 'VACUUM ANALYZE', 'CHECKPOINT');
    writeFileSync(join(DATA_DIR, 'finished'), '');
  }
  await stoa(['user', 'list'], env);
  return env;
}

async function bench(database: string, postgres?: string): Promise<void> {
  const forums = {
    small: await forumOf('small', SIZES.small, postgres),
    large: await forumOf('large', SIZES.large, postgres),
  };
  await startVitest('test', [], {
    config: false,
    watch: false,
    include: ['test/corners/corners.ts'],
    reporters: ['verbose'],
    testTimeout: 0,
    hookTimeout: 0,
    disableConsoleIntercept: true,
    provide: { postgres, corners: { database, forums, match: values.match, quick: values.quick } },
  });
}

if (values.only !== 'postgresql') await bench('SQLite');
if (values.only !== 'sqlite') {
  const keptIn = values.keep === folder ? undefined : resolve(values.keep, 'postgresql');
  if (keptIn) mkdirSync(keptIn, { recursive: true });
  const postgres = await startPostgres({ isDurable: true, keptIn });
  process.once('exit', postgres.stop);
  await bench('PostgreSQL', postgres.url);
}
process.exit();
