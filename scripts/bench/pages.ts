// npm run bench [-- --seconds 10 --runs 3 --only sqlite]

import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { startPostgres } from '../postgres.js';
import {
  check,
  load,
  logIn,
  measure,
  replyBy,
  type Ask,
  type Figures,
  type Target,
} from './load.js';
import { pssMebibytes, serve, stoa, type Environment } from './processes.js';
import { board, environment, folder, heading, row } from './setting.js';

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '10' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string' },
  },
});
const [seconds, runs] = [Number(values.seconds), Number(values.runs)];

/** More threads than the cache can hold, so that a crawler never finds its page there. */
const THREADS = 2000;
const source = board({ posts: 20 * THREADS, topics: THREADS, users: 200, longest: 20 });

async function measureUnit(): Promise<number> {
  const express = JSON.stringify(createRequire(import.meta.url).resolve('express'));
  const code = `const page = 'x'.repeat(30000); require(${express})().get('/', (_, response) => response.send(page)).listen(process.env.PORT, '127.0.0.1')`;
  const { url, pid, stop } = await serve(environment('bare'), ['-e', code]);
  const { cpu } = await measure({ url, pids: [pid], folder }, [{ path: '/' }], seconds, runs);
  await stop();
  return cpu;
}

async function firstViewKilobytes(url: string, path: string): Promise<number> {
  const html = await (await fetch(url + path)).text();
  const parts = [
    ...html.matchAll(/<(?:link rel="stylesheet" href|script[^>]* src)="([^"]+)"/g),
  ].map(([, address = '']) => address);
  let bytes = 0;
  for (const address of [path, ...parts]) {
    const answer = await new Promise<NodeJS.ReadableStream>((resolve) =>
      get(url + address, { headers: { 'Accept-Encoding': 'gzip, br' } }, resolve),
    );
    for await (const chunk of answer) bytes += chunk.length;
  }
  return bytes / 1000;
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

async function bench(
  name: string,
  env: Environment,
  unit: number,
  databasePids: number[] = [],
): Promise<void> {
  await stoa(['import', 'phpbb', source], env);
  const starts = [];
  while (starts.length < runs) {
    const { startSeconds, stop } = await serve(env);
    starts.push(startSeconds);
    await stop();
  }
  const { url, pid, stop } = await serve(env);
  const target = { url, folder, pids: [pid, ...databasePids] };
  const members = await Promise.all(
    Array.from({ length: 16 }, (_, n) => logIn(url, `user${n + 2}`)),
  );
  const paths = [
    ...(await (await fetch(`${url}/sitemap.xml`)).text()).matchAll(/\/threads\/[^<]+/g),
  ].map(([path]) => path);
  const [thread = ''] = paths;
  const asMembers = (path: string) => members.map(({ headers }) => ({ path, headers }));
  const replies = members.map((member, n) => replyBy(member, THREADS - (n % 4)));
  const stored = async () => {
    const { items } = (await (await fetch(`${url}/api/v1/categories`)).json()) as {
      items: { postCount: number }[];
    };
    return items.reduce((sum, { postCount }) => sum + postCount, 0);
  };

  let memory = 0;
  const watcher = setInterval(() => (memory = Math.max(memory, pssMebibytes(target.pids))), 2000);
  const report = (what: string, { cpu, perSecond, p99 }: Figures, isAlone = true) =>
    row(what, isAlone ? cpu / unit : '', perSecond, p99);
  heading(name, 'CPU, in units', 'Requests a second', 'p99, ms');
  const pages: [string, Ask[], string][] = [
    ['Thread page, guest', [{ path: thread }], '<article'],
    ['Thread list, guest', [{ path: '/' }], '"thread-row"'],
    ['Thread page, member', asMembers(thread), '<article'],
    ['Thread list, member', asMembers('/'), '"thread-row"'],
    ['Crawler: a different thread each time', paths.map((path) => ({ path })), '<article'],
  ];
  for (const [what, asks, mark] of pages) {
    for (const ask of asks.slice(-16)) await check(target, ask, mark, 20);
    report(what, await measure(target, asks, seconds, runs));
  }
  const [before, { requests }] = [await stored(), await load(target, replies, 2)];
  if ((await stored()) - before < requests) throw new Error('Replies were not stored');
  report('Reply, durably stored', await measure(target, replies, seconds, runs));
  const [reading, writing] = await Promise.all([
    load(target, [{ path: thread }], seconds),
    load(target, replies, seconds, 2),
  ]);
  report('Thread page, guest, while two post without pause', reading, false);
  report('Their replies', writing, false);
  report(
    'Thread page, guest, while 20 logins are in flight',
    await duringLogins(target, [{ path: thread }]),
    false,
  );
  clearInterval(watcher);

  console.log();
  row('Most memory under load, database included (PSS), MiB', memory);
  row('First thread view, compressed, KB', await firstViewKilobytes(url, thread));
  row('Start to first page, s', starts.sort((a, b) => a - b)[Math.floor(runs / 2)] ?? NaN);
  await stop();
}

const unit = await measureUnit();
row('The unit: bare Express sending 30 KB, ms', unit);
if (values.only !== 'postgresql') await bench('SQLite', environment('sqlite'), unit);
if (values.only !== 'sqlite') {
  const postgres = await startPostgres({ isDurable: true });
  process.once('exit', postgres.stop);
  await bench('PostgreSQL', environment('postgresql', { DATABASE_URL: postgres.url }), unit, [
    parseInt(readFileSync(postgres.pidFile, 'utf8')),
  ]);
}
