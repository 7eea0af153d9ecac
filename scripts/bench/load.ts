import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { cpuMilliseconds } from './processes.js';
import { words } from './prose.js';

export const PASSWORD = 'quiet harbour lantern';

/** In a path or a body, `#N#` becomes a number that is never used twice. */
export interface Ask {
  path: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Figures {
  requests: number;
  /** With a 503. */
  refused: number;
  perSecond: number;
  p99: number;
  cpu: number;
}

/** Where load goes, and whose CPU counts. */
export interface Target {
  url: string;
  pids: number[];
  folder: string;
}

export interface Member {
  headers: { Cookie: string };
  token: string;
}

const cookiesOf = (answer: Response): string =>
  answer.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
const tokenIn = async (answer: Response): Promise<string> =>
  /name="_csrf" value="([^"]+)"/.exec(await answer.text())?.[1] ?? '';

export async function logIn(url: string, username: string): Promise<Member> {
  const form = await fetch(`${url}/login`);
  const body = new URLSearchParams({ _csrf: await tokenIn(form), username, password: PASSWORD });
  const answer = await fetch(`${url}/login`, {
    method: 'POST',
    body,
    headers: { Cookie: cookiesOf(form) },
    redirect: 'manual',
  });
  if (answer.status !== 303) throw new Error(`${username} could not log in`);
  const headers = { Cookie: cookiesOf(answer) };
  return { headers, token: await tokenIn(await fetch(`${url}/logout`, { headers })) };
}

/** Multipart, as a browser sends it. */
export function replyBy({ headers, token }: Member, threadId: number): Ask {
  const part = (name: string, value: string) =>
    `--B\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
  return {
    path: `/threads/${threadId}/posts`,
    headers: { ...headers, 'Content-Type': 'multipart/form-data; boundary=B' },
    body: `${part('_csrf', token)}${part('body', `#N# ${words(87)}`)}--B--\r\n`,
  };
}

/** As the editor's script sends it. */
export async function draftBy(url: string, { headers }: Member, threadId: number): Promise<Ask> {
  const page = await (await fetch(`${url}/threads/${threadId}/posts`, { headers })).text();
  const ticket = /name="_draft" value="([^"]+)"/.exec(page)?.[1] ?? '';
  return {
    path: '/drafts',
    headers: { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' },
    body: `_typedAt=#N#&${new URLSearchParams({ _draft: ticket, body: words(87) }).toString()}`,
  };
}

/** Fails unless this is the page that it is meant to be. */
export async function check(
  { url }: Target,
  { path, headers }: Ask,
  mark: string,
  times: number,
): Promise<void> {
  const answer = await fetch(url + path, { headers, redirect: 'manual' });
  const html = await answer.text();
  const isRight =
    answer.status === 200 &&
    html.split(mark).length - 1 === times &&
    html.includes('/logout') === Boolean(headers?.Cookie);
  if (!isRight) throw new Error(`${path} is not the page expected`);
}

let scripts = 0;

function asHttp({ path, headers = {}, body }: Ask, url: string): string {
  const text = body?.replace('#N#', '#'.repeat(12));
  const all = {
    Host: new URL(url).host,
    ...headers,
    ...(text && { 'Content-Length': text.length }),
  };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${text ? 'POST' : 'GET'} ${path.replace('#N#', '#'.repeat(12))} HTTP/1.1\r\n${lines.join('')}\r\n${text ?? ''}`;
}

/** Only where it is needed, as wrk must then copy each response. */
const COUNT_STATUSES = `function response(status)
  if status == 503 then refused = refused + 1 end
  if status == 503 or status == 404 then expected = expected + 1 end
end`;

/** The requests go in a file of their own, as a Lua script can hold only so many constants. */
function scriptFor(asks: Ask[], { url, folder }: Target, isFlood: boolean): string {
  const [script, requests] = [join(folder, `${++scripts}.lua`), join(folder, `${scripts}.http`)];
  writeFileSync(requests, asks.map((ask) => asHttp(ask, url)).join('\0'));
  writeFileSync(
    script,
    `local asks, n = {}, 0
    for ask in io.open(${JSON.stringify(requests)}):read("*a"):gmatch("%Z+") do asks[#asks + 1] = ask end
    function request()
      n = n + 1
      return (asks[n % #asks + 1]:gsub("############", string.format("%04d.%07d", ${scripts}, n)))
    end
    refused, expected = 0, 0
    ${isFlood ? COUNT_STATUSES : ''}
    function setup(first) thread = first end
    function done(all, latency)
      local failed = all.errors.status + all.errors.read + all.errors.write + all.errors.connect
      print("=", all.requests, all.duration, latency:percentile(99), failed - thread:get("expected"), thread:get("refused"))
    end`,
  );
  return script;
}

/** Asks for these in turn, uncompressed. The CPU, in milliseconds a request, includes the work left for the background. */
export async function load(
  target: Target,
  asks: Ask[],
  seconds: number,
  connections = 16,
  isFlood = false,
): Promise<Figures> {
  const { url, pids } = target;
  const script = scriptFor(asks, target, isFlood);
  const before = cpuMilliseconds(pids);
  const { stdout } = await promisify(execFile)('wrk', [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--timeout=10s',
    '-s',
    script,
    url,
  ]);
  if (asks.some(({ body }) => body)) await sleep(1000);
  const [requests = 0, duration = 0, p99 = 0, failed, refused = 0] = (stdout.split('=\t')[1] ?? '')
    .split('\t')
    .map(Number);
  if (failed !== 0) throw new Error(`Requests for ${asks[0]?.path ?? ''} failed:\n${stdout}`);
  return {
    requests,
    refused,
    perSecond: (requests / duration) * 1e6,
    p99: p99 / 1000,
    cpu: (cpuMilliseconds(pids) - before) / requests,
  };
}

export const median = <T>(all: T[], key: (each: T) => number): T =>
  all.toSorted((a, b) => key(a) - key(b))[Math.floor(all.length / 2)] as T;

/** The median of some runs, after a warm-up. */
export async function measure(
  target: Target,
  asks: Ask[],
  seconds: number,
  runs: number,
): Promise<Figures> {
  await load(target, asks, Math.min(seconds, 3));
  const all = [];
  while (all.length < runs) all.push(await load(target, asks, seconds));
  return median(all, ({ cpu }) => cpu);
}
