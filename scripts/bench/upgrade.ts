// npm run bench:upgrade -- --old DIR [--posts 1000000] [--forum DIR]. Upgrades a forum that release 0.1.0, built in
// DIR, has written. With --forum, that forum is kept there for the next run.

import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import Sqlite from 'better-sqlite3';
import { loadConfig } from '../../src/config/config.js';
import { openTransfer } from '../../src/db/open-transfer.js';
import { BACKED_UP } from '../../src/models/tables/tables.js';
import { startPostgres } from '../postgres.js';
import { renamed, renamesAfter } from '../renames.js';
import { LONG_TOPIC } from './board.js';
import { killAfter, serve, stoa, type Environment } from './processes.js';
import { percentile } from './search-speed.js';
import { board, environment, folder, heading, row } from './setting.js';

const { values } = parseArgs({
  options: {
    old: { type: 'string', default: '' },
    posts: { type: 'string', default: '1000000' },
    forum: { type: 'string', default: join(folder, 'old') },
  },
});
const [oldProgram, posts] = [resolve(values.old, 'dist/cli.js'), Number(values.posts)];
const [oldDatabase, oldBackup] = [
  resolve(values.forum, 'stoa.db'),
  resolve(values.forum, 'backup'),
];

/** The board has neither, and migrations go through both: a read mark for every two posts, and a like for every five. */
const ACTIVITY = `
  INSERT OR IGNORE INTO "ThreadMark" SELECT "authorId", "threadId", "createdAt", 'watching' FROM "Post" WHERE "id" % 2 = 0;
  INSERT INTO "Like" SELECT "id", 1 + "id" % 50 FROM "Post" WHERE "id" % 5 = 0;
  UPDATE "Post" SET "likeCount" = 1 WHERE "id" % 5 = 0`;
/** Made anew from the others. */
const DERIVED = ['html', 'rendering', 'mentions', 'stamp', 'version'];
/** The old release has two migrations. Its marks were copied to another table. */
const RENAMES = [...renamesAfter(2), { table: 'ThreadMark', to: 'ReadMark' }];

async function writeOldForum(): Promise<void> {
  const env = { DATA_DIR: resolve(values.forum) };
  mkdirSync(env.DATA_DIR, { recursive: true });
  const source = board({ posts, topics: posts / 10, users: posts / 20, longest: posts / 100 });
  await stoa(['import', 'phpbb', source], env, oldProgram);
  new Sqlite(oldDatabase).exec(ACTIVITY).close();
  await stoa(['backup', oldBackup], env, oldProgram);
}

type Contents = Map<string, { columns: string[]; digest: bigint }>;

/** A digest of each table that does not depend on the order of its rows. With `before`, of the same columns as then. */
async function contentsOf(env: Environment, before?: Contents): Promise<Contents> {
  const source = await openTransfer(loadConfig(env).database, 'read');
  const contents: Contents = new Map();
  const renames = before ? RENAMES : [];
  for (const name of before?.keys() ?? [...BACKED_UP, ...RENAMES.map(({ table }) => table)]) {
    const { table } = renamed(renames, { table: name });
    const all = await source.columns(table);
    if (all.length === 0 || table === 'SearchEntry') continue;
    const columns =
      before?.get(name)?.columns ?? all.filter((each) => ![...DERIVED, 'watch'].includes(each));
    const places = columns.map((column) =>
      all.indexOf(renamed(renames, { table: name, column }).column ?? ''),
    );
    let digest = 0n;
    for await (const values of source.rows(table)) {
      const text = JSON.stringify(places.map((at) => values[at]));
      digest += createHash('sha1').update(text).digest().readBigUInt64BE();
    }
    contents.set(name, { columns, digest });
  }
  await source.close();
  return contents;
}

async function pageTimes(url: string): Promise<number[]> {
  const times = [];
  for (let n = 1; n <= 100; n++) {
    const start = performance.now();
    const answer = await fetch(`${url}/threads/${LONG_TOPIC + Math.ceil((n * posts) / 1001)}`);
    if (!(await answer.text()).includes('<article')) throw new Error(`${answer.url} has no post`);
    times.push(performance.now() - start);
  }
  return times;
}

async function upgrade(name: string, env: Environment): Promise<void> {
  const before = await contentsOf(env);
  // Early enough that a fast machine has not finished migrating.
  for (const msPerPost of [0.001, 0.002]) await killAfter(2000 + msPerPost * posts, env);
  const source = await openTransfer(loadConfig(env).database, 'read');
  const wasUndone = (await source.columns('ThreadMark')).length > 0;
  await source.close();

  const { url, pid, startSeconds } = await serve(env);
  const times = await pageTimes(url);
  process.kill(pid, 'SIGKILL');
  await sleep(100);
  for (let round = 0; round < 3; round++) await killAfter(6000 + 700 * round, env);
  const after = await contentsOf(env, before);
  const changed = [...before].filter(([table, { digest }]) => after.get(table)?.digest !== digest);
  row(
    name,
    wasUndone ? startSeconds : 'migrated before it was killed',
    percentile(times, 0.5),
    percentile(times, 0.95),
    changed.map(([table]) => table).join(', ') || `none of ${before.size}`,
  );
}

if (!existsSync(oldBackup)) await writeOldForum();
heading('', 'Start to first page, s', 'A page meanwhile, ms', 'p95, ms', 'Tables that differ');

const onSqlite = environment('sqlite');
copyFileSync(oldDatabase, join(onSqlite.DATA_DIR, 'stoa.db'));
await upgrade('SQLite', onSqlite);

const postgres = await startPostgres({ isDurable: true });
process.prependOnceListener('exit', postgres.stop);
const onPostgres = environment('postgres', { DATABASE_URL: postgres.url });
await stoa(['restore', oldBackup], onPostgres, oldProgram);
await upgrade('PostgreSQL', onPostgres);
process.exit();
