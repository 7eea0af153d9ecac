// npm run bench:growth [-- --posts 1000000]. Compares a forum of that size with one a tenth of it.

import Sqlite from 'better-sqlite3';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { FORUMS, LONG_TOPIC, writeDump } from './board.js';
import { check, logIn, measure, replyBy, type Ask, type Target } from './load.js';
import { cpuMilliseconds, serve, stoa } from './processes.js';
import { waitForIndex } from './search-speed.js';
import { board, environment, folder, heading, row } from './setting.js';

const { values } = parseArgs({ options: { posts: { type: 'string', default: '1000000' } } });

const REQUESTS = 500;

/** CPU milliseconds for a page that is not in the cache: its version moves before each request, as a post would move it. */
async function uncachedCpu(
  { url, pids }: Target,
  db: Sqlite.Database,
  { path, headers }: Ask,
): Promise<number> {
  const moveVersions = db.prepare(
    `UPDATE "Version" SET "value" = "value" + 1 WHERE "kind" IN ('list', 'thread') AND "id" <= ${FORUMS + 2}`,
  );
  const run = async () => {
    const before = cpuMilliseconds(pids);
    for (let done = 0; done < REQUESTS; done++) {
      moveVersions.run();
      const answer = await fetch(url + path, {
        headers: { ...headers, 'Accept-Encoding': 'identity' },
        redirect: 'manual',
      });
      await answer.text();
      if (!answer.ok) throw new Error(`${path} answered ${answer.status}`);
    }
    return (cpuMilliseconds(pids) - before) / REQUESTS;
  };
  // The first run only warms up.
  await run();
  return [await run(), await run(), await run()].sort((a, b) => a - b)[1] ?? NaN;
}

async function figuresAt(posts: number): Promise<Map<string, number>> {
  const size = { posts, topics: posts / 10, users: posts / 20, longest: posts / 100 };
  const [database, source, backup] = [
    board(size),
    join(folder, 'board.sql.gz'),
    join(folder, 'backup'),
  ];
  await writeDump(database, source);
  rmSync(database);
  const [imported, restored] = [environment(`imported-${posts}`), environment(`restored-${posts}`)];
  const figures = new Map<string, number>();
  for (const [name, args, env] of [
    ['Import', ['import', 'phpbb', source], imported],
    ['Backup', ['backup', backup], imported],
    ['Restore', ['restore', backup], restored],
  ] as const) {
    const { seconds, megabytes } = await stoa([...args], env);
    figures
      .set(`${name}, posts a second`, posts / seconds)
      .set(`${name}, most memory, MB`, megabytes);
  }
  for (const path of [source, backup, imported.DATA_DIR]) rmSync(path, { recursive: true });
  // An import counts everything as read. Here nothing is.
  const db = new Sqlite(join(restored.DATA_DIR, 'stoa.db'));
  db.exec('UPDATE "Member" SET "readAllAt" = NULL');
  // Choosing related threads for a whole forum would count as the pages' CPU.
  db.exec('DELETE FROM "RelatedQueue" WHERE "threadId" > 10');

  const { url, pid, stop } = await serve(restored);
  const started = performance.now();
  await waitForIndex(url);
  figures.set('Search index, posts a second', (1000 * posts) / (performance.now() - started));
  const target = { url, folder, pids: [pid] };
  const member = await logIn(url, 'user2');
  const as = (path: string) => ({ path, headers: member.headers });
  const long = new URL((await fetch(`${url}/threads/${LONG_TOPIC}?page=${size.longest / 20}`)).url);
  const pages: [string, Ask, string, number][] = [
    ['First page of the list', as('/'), '"thread-row"', 20],
    ['Middle page of the list', as(`/?page=${size.topics / 40}`), '"thread-row"', 20],
    ['Last page of the list', as(`/?page=${size.topics / 20}`), '"thread-row"', 20],
    ['Last page of the longest thread', as(long.pathname + long.search), '<article', 20],
    ['Unread', as('/unread'), '"thread-row"', 20],
    ['The busiest profile', as('/users/1'), '"excerpt"', 10],
  ];
  for (const [name, ask, mark, times] of pages) {
    await check(target, ask, mark, times);
    figures.set(`${name}, CPU ms`, await uncachedCpu(target, db, ask));
  }
  db.close();
  figures.set(
    'Reply to the longest thread, CPU ms',
    (await measure(target, [replyBy(member, LONG_TOPIC)], 3, 3)).cpu,
  );
  await stop();
  return figures;
}

const posts = Number(values.posts);
const [small, large] = [await figuresAt(posts / 10), await figuresAt(posts)];
heading('SQLite', ...[posts / 10, posts].map((count) => `${count.toLocaleString('en')} posts`));
for (const [name, figure] of small) row(name, figure, large.get(name) ?? NaN);
