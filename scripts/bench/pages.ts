// npm run bench [-- --seconds 10 --runs 3 --only sqlite --mix --flood --dump DIR]

import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startPostgres } from '../postgres.js';
import { firstVisitCpu, visit } from './first-visit.js';
import { benchFlood } from './flood.js';
import {
  check,
  draftBy,
  load,
  logIn,
  measure,
  median,
  replyBy,
  type Ask,
  type Figures,
  type Member,
  type Target,
} from './load.js';
import { mixOf } from './mix.js';
import { nestCategories } from './nesting.js';
import { cpuMilliseconds, pssMebibytes, serve, stoa, type Environment } from './processes.js';
import { board, environment, folder, heading, row } from './setting.js';
import { idleStreams } from './streams.js';
import { startUnit } from './unit.js';

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '10' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string' },
    mix: { type: 'boolean' },
    flood: { type: 'boolean' },
    dump: { type: 'string' },
  },
});
const [seconds, runs] = [Number(values.seconds), Number(values.runs)];
const THREADS = 2000;
const source = board({
  posts: 20 * THREADS,
  topics: THREADS,
  users: 200,
  longest: 20,
  forums: 200,
});
const measureUnit = await startUnit();

const report = (what: string, { cpu, perSecond, p99 }: Figures, unit?: number) =>
  row(what, unit ? cpu / unit : '', perSecond, p99);

/** An import counts everything as read. This member has read nothing, so their visits write read marks. */
async function logInUnread(url: string, username: string): Promise<Member> {
  const member = await logIn(url, username);
  const body = new URLSearchParams({ _csrf: member.token, until: new Date(0).toISOString() });
  await fetch(`${url}/unread/clearance`, { method: 'POST', headers: member.headers, body });
  return member;
}

async function storedPosts({ url }: Target): Promise<number> {
  const { items } = (await (await fetch(`${url}/api/v1/categories`)).json()) as {
    items: { postCount: number; parentId: number | null }[];
  };
  return items
    .filter(({ parentId }) => !parentId)
    .reduce((sum, { postCount }) => sum + postCount, 0);
}

/** Returns the most memory that it took. */
async function benchMix(target: Target, paths: string[], members: Member[]): Promise<number> {
  let memory = 0;
  const watcher = setInterval(() => (memory = Math.max(memory, pssMebibytes(target.pids))), 2000);
  // The first minute fills the cache and has V8 compile the code, which a day's traffic does only once.
  const first = { unit: await measureUnit(), ...(await load(target, mixOf(paths, members), 60)) };
  const all = [];
  while (all.length < runs)
    all.push({
      unit: await measureUnit(),
      ...(await load(target, mixOf(paths, members), seconds)),
    });
  clearInterval(watcher);
  const middle = median(all, ({ cpu, unit }) => cpu / unit);
  report(`The mix (a unit is ${middle.unit.toFixed(3)} ms)`, middle, middle.unit);
  report('The mix, in the first minute after a start', first, first.unit);
  if ((await storedPosts(target)) - 20 * THREADS < middle.requests * 0.019 * runs)
    throw new Error('Replies were not stored');
  return memory;
}

async function duringLogins(target: Target, asks: Ask[]): Promise<Figures> {
  const reading = load(target, asks, seconds);
  const end = performance.now() + seconds * 1000;
  const keepLoggingIn = async (_: unknown, n: number) => {
    while (performance.now() < end) await logIn(target.url, `user${n + 2}`);
  };
  await Promise.all(Array.from({ length: 20 }, keepLoggingIn));
  return reading;
}

async function benchPages(target: Target, paths: string[], members: Member[]): Promise<void> {
  const [thread = ''] = paths;
  const asMembers = (path: string) => members.map(({ headers }) => ({ path, headers }));
  const pages: [string, Ask[], string][] = [
    ['Thread page, guest', [{ path: thread }], '<article'],
    ['The same with a query never seen before', [{ path: `${thread}?fbclid=#N#` }], '<article'],
    ['Thread list, guest', [{ path: '/' }], '"thread-row"'],
    ['Thread page, member', asMembers(thread), '<article'],
    ['Thread list, member', asMembers('/'), '"thread-row"'],
    [
      'Thread page, guest, never in the cache',
      // Each language has pages of its own, and together they overflow the cache.
      ['de', 'es', 'fr', 'pt-BR', 'en'].flatMap((language) =>
        paths.map((path) => ({ path, headers: { 'Accept-Language': language } })),
      ),
      '<article',
    ],
  ];
  for (const [what, asks, mark] of pages) {
    for (const ask of asks.slice(-16)) await check(target, ask, mark, 20);
    report(what, await measure(target, asks, seconds, runs), await measureUnit());
  }

  const drafts = await Promise.all(members.map((member) => draftBy(target.url, member, 1)));
  report('Draft, saved', await measure(target, drafts, seconds, runs), await measureUnit());

  const replies = members.map((member, n) => replyBy(member, THREADS - (n % 4)));
  report(
    'Reply, durably stored',
    await measure(target, replies, seconds, runs),
    await measureUnit(),
  );
  report('Replies of two who post without pause', await load(target, replies, seconds, 2));
  for (const [who, asks] of [
    ['guests', [{ path: thread }]],
    ['members', asMembers(thread)],
  ] as [string, Ask[]][]) {
    const [reading, writing] = await Promise.all([
      load(target, asks, seconds),
      load(target, replies, seconds, 2),
    ]);
    report(`The same under a flood of ${who}`, writing);
    report(`Thread page for those ${who}`, reading);
  }
  report(
    'Thread page, guest, while 20 logins are in flight',
    await duringLogins(target, [{ path: thread }]),
  );
}

const logInSixteen = (url: string): Promise<Member[]> =>
  Promise.all(Array.from({ length: 16 }, (_, n) => logInUnread(url, `user${n + 2}`)));

/** After an import, related threads are chosen in the background. */
async function finishBackgroundWork(env: Environment, databasePids: number[]): Promise<void> {
  const { pid, stop } = await serve(env);
  const pids = [pid, ...databasePids];
  for (let before = 0; cpuMilliseconds(pids) - before > 400;) {
    before = cpuMilliseconds(pids);
    await sleep(3000);
  }
  await stop();
}

/** In a new process: one that has worked gives memory back meanwhile, and theirs would stay under the mix. */
async function benchStreams(
  env: Environment,
  databasePids: number[],
): ReturnType<typeof idleStreams> {
  const { url, pid, stop } = await serve(env);
  const target = { url, folder, pids: [pid, ...databasePids] };
  const figures = await idleStreams(target, await logInSixteen(url));
  await stop();
  return figures;
}

async function bench(name: string, env: Environment, databasePids: number[] = []): Promise<void> {
  await stoa(['import', 'phpbb', source], env);
  await nestCategories(env);
  await finishBackgroundWork(env, databasePids);
  const starts = [];
  while (starts.length < runs) {
    const { startSeconds, stop } = await serve(env);
    starts.push(startSeconds);
    await stop();
  }
  const streams = await benchStreams(env, databasePids);
  const { url, pid, stop } = await serve(env);
  const target = { url, folder, pids: [pid, ...databasePids] };
  const members = await logInSixteen(url);
  const sitemap = await (await fetch(`${url}/sitemap.xml`)).text();
  const paths = [...sitemap.matchAll(/\/threads\/[^<]+/g)].map(([path]) => path);

  heading(name, 'CPU, in units', 'Requests a second', 'p99, ms');
  const memory = await benchMix(target, paths, members);
  if (!values.mix && !values.flood) await benchPages(target, paths, members);
  console.log();
  row('Most memory under the mix, database included (PSS), MiB', memory);
  row('First thread view, compressed, KB', (await visit(url, paths[0] ?? '')).kilobytes);
  row(
    'The same for a member, with the editor',
    (await visit(url, paths[0] ?? '', members[0]?.headers)).kilobytes,
  );
  row('1,000 idle streams, MiB and % of a core', streams.mebibytes, streams.cpuPercent);
  row('Start to first page, s', median(starts, Number));
  if (!values.mix && members[0])
    await benchFlood(target, paths, members[0], {
      seconds: 3 * seconds,
      unit: await measureUnit(),
    });
  await stop();
}

if (values.dump) {
  const cpu = await firstVisitCpu(values.dump);
  row('First visit to a list page of the dump, in units', cpu / (await measureUnit()));
}
if (values.only !== 'postgresql') await bench('SQLite', environment('sqlite'));
if (values.only !== 'sqlite') {
  const postgres = await startPostgres({ isDurable: true });
  process.once('exit', postgres.stop);
  await bench('PostgreSQL', environment('postgresql', { DATABASE_URL: postgres.url }), [
    parseInt(readFileSync(postgres.pidFile, 'utf8')),
  ]);
}
// The bare Express is still listening, and is stopped at exit.
process.exit(0);
