// Crawlers without cookies on 512 connections, and what a member, a person and a polite search engine feel meanwhile.

import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { load, PASSWORD, replyBy, type Ask, type Member, type Target } from './load.js';
import { pssMebibytes } from './processes.js';
import { random, words } from './prose.js';
import { heading, row } from './setting.js';

const CONNECTIONS = 512;

const upTo = (most: number): number => 1 + Math.floor(random() * most);
const anyOf = (paths: string[]): string => paths[upTo(paths.length) - 1] ?? '';

function crawl(paths: string[], headers: Ask['headers']): Ask[] {
  const kinds: [share: number, make: () => string][] = [
    [55, () => `${anyOf(paths)}?sid=#N#`],
    [10, () => anyOf(paths)],
    [10, () => `/?page=${50 + upTo(50)}`],
    [8, () => `/search?q=${encodeURIComponent(words(2))}`],
    [5, () => `/users/${upTo(200)}`],
    [5, () => `/posts/${upTo(20 * paths.length)}`],
    [4, () => '/login'],
    [3, () => '/missing/#N#'],
  ];
  const hundred = kinds.flatMap(([share, make]) => Array<() => string>(share).fill(make));
  return Array.from({ length: 60_000 }, () => ({
    path: hundred[upTo(100) - 1]?.() ?? '',
    headers: { 'User-Agent': 'Crawler', ...headers },
  }));
}

interface Reply {
  status: number;
  cookies: string[];
  retrySeconds: number;
  html: string;
}

/** On a new connection. */
function send(url: string, { path, headers, body }: Ask): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const options = { agent: false, headers, method: body ? 'POST' : 'GET' };
    request(url + path, options, (response) => {
      const report = (html: Buffer[]) =>
        resolve({
          status: response.statusCode ?? 0,
          cookies: (response.headers['set-cookie'] ?? []).map((line) => line.split(';')[0] ?? ''),
          retrySeconds: Number(response.headers['retry-after']),
          html: html.join(''),
        });
      response.toArray().then(report, reject);
    })
      .on('error', reject)
      .end(body);
  });
}

/** Comes back when told to, as a browser and a search engine do. */
function visitor(url: string, name: string, keepsCookies: boolean) {
  const cookies: string[] = [];
  return async (path: string, status: number, form?: Record<string, string>): Promise<string> => {
    for (;;) {
      const headers = {
        'User-Agent': name,
        'Content-Type': 'application/x-www-form-urlencoded',
        ...(keepsCookies && cookies.length > 0 && { Cookie: cookies.join('; ') }),
      };
      const reply = await send(url, {
        path,
        headers,
        body: form && String(new URLSearchParams(form)),
      });
      cookies.unshift(...reply.cookies);
      if (reply.status === status) return reply.html;
      if (reply.status !== 503) throw new Error(`${name} got ${reply.status} for ${path}`);
      await sleep(reply.retrySeconds * 1000);
    }
  };
}

const hiddenFieldsIn = (html: string): Record<string, string> =>
  Object.fromEntries(
    [...html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map(
      ([, name = '', value = '']) => [name, value],
    ),
  );

async function timed(times: number[], work: Promise<unknown>): Promise<void> {
  const start = performance.now();
  await work;
  times.push(performance.now() - start);
}

const percentile = (times: number[], share: number): number =>
  times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1] ?? NaN;

let count = 0;

async function flood(
  target: Target,
  paths: string[],
  member: Member,
  asks: Ask[],
  seconds: number,
) {
  const { url } = target;
  const [pages, replies, arrivals, polite]: [number[], number[], number[], number[]] = [
    [],
    [],
    [],
    [],
  ];
  let [isOver, memory] = [false, 0];
  const flooding = load(target, asks, seconds, CONNECTIONS, true).finally(() => (isOver = true));
  const repeat = async (pause: number, work: () => Promise<unknown>) => {
    await sleep(3000);
    while (!isOver) await work().then(() => sleep(pause));
  };
  const expect = async (status: number, ask: Ask) => {
    if ((await send(url, ask)).status !== status)
      throw new Error(`A member was refused ${ask.path}`);
  };
  async function arrive(): Promise<void> {
    const open = visitor(url, `Person ${++count}`, true);
    await timed(arrivals, open(anyOf(paths), 200));
    const [path, fields] =
      count % 2
        ? ['/login', { username: 'user30' }]
        : ['/register', { displayName: `Person ${count}`, email: `person${count}@example.org` }];
    const form = hiddenFieldsIn(await open(path, 200));
    // Whoever registers at once is taken for a robot.
    await sleep(3000);
    await open(path, 303, { ...form, ...fields, password: PASSWORD });
  }
  await Promise.all([
    flooding,
    repeat(100, () => timed(pages, expect(200, { path: anyOf(paths), headers: member.headers }))),
    repeat(300, () => {
      const { body, ...ask } = replyBy(member, upTo(paths.length));
      return timed(replies, expect(303, { ...ask, body: body?.replace('#N#', String(++count)) }));
    }),
    repeat(0, arrive),
    repeat(500, () => timed(polite, visitor(url, 'Polite', false)(anyOf(paths), 200))),
    repeat(2000, () => Promise.resolve((memory = Math.max(memory, pssMebibytes(target.pids))))),
  ]);
  return { pages, replies, arrivals, polite, memory, crawled: await flooding };
}

export async function benchFlood(
  target: Target,
  paths: string[],
  member: Member,
  { seconds, unit }: { seconds: number; unit: number },
): Promise<void> {
  heading(
    'Crawlers that',
    'A member’s page, p95, units',
    'A reply',
    'A person reads, at worst, s',
    'A polite search engine',
    'Crawled a second',
    'Refused, %',
    'MiB',
  );
  for (const [name, headers] of [
    ['Keep their connections', {}],
    ['Connect for each request', { Connection: 'close' }],
  ] as const) {
    const { pages, replies, arrivals, polite, memory, crawled } = await flood(
      target,
      paths,
      member,
      crawl(paths, headers),
      seconds,
    );
    row(
      name,
      percentile(pages, 0.95) / unit,
      percentile(replies, 0.95) / unit,
      percentile(arrivals, 1) / 1000,
      percentile(polite, 1) / 1000,
      crawled.perSecond,
      (100 * crawled.refused) / crawled.requests,
      memory,
    );
  }
}
