// Starts the built program, and reads what processes use from Linux's /proc.

import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../free-port.js';

export type Environment = Record<string, string> & { DATA_DIR: string };

export interface Server {
  url: string;
  pid: number;
  startSeconds: number;
  stop: () => Promise<unknown>;
}

const TICK_MS = 10;

// Each server that is started is also stopped at exit.
process.setMaxListeners(0);

function read(pid: number | string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

const statOf = (pid: number | string): number[] =>
  read(pid, 'stat').replace(/.*\) /s, '').split(' ').map(Number);
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
const mebibytes = (text: string, name: string): number =>
  Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(text)?.[1] ?? 0) / 1024;

function withChildren(pids: number[]): number[] {
  return [
    ...pids,
    ...readdirSync('/proc')
      .map(Number)
      .filter((pid) => pid && pids.includes(statOf(pid)[1] ?? 0)),
  ];
}

/** User and system time, of children that have ended too. */
export const cpuMilliseconds = (pids: number[]): number =>
  TICK_MS * sum(withChildren(pids).flatMap((pid) => statOf(pid).slice(11, 15)));

/** For how long its main thread has run, which other programs on the machine do not lengthen. */
export const busyMilliseconds = (pid: number): number => parseInt(read(pid, 'schedstat')) / 1e6;

export const pssMebibytes = (pids: number[]): number =>
  sum(withChildren(pids).map((pid) => mebibytes(read(pid, 'smaps_rollup'), 'Pss')));

export const peakMegabytes = (pid = 0): number =>
  mebibytes(read(pid, 'status'), 'VmHWM') * 1.048576;

function launch(args: string[], env: Environment): ChildProcess {
  return spawn(process.execPath, args, {
    env,
    cwd: env.DATA_DIR,
    stdio: ['ignore', openSync(join(env.DATA_DIR, 'log'), 'w'), 'pipe'],
  });
}

/** Runs a command to its end. */
export async function stoa(
  args: string[],
  env: Environment,
  program = resolve('dist/cli.js'),
): Promise<{ seconds: number; megabytes: number }> {
  const start = performance.now();
  const child = launch([program, ...args], env);
  let peak = 0;
  const watcher = setInterval(() => (peak = Math.max(peak, peakMegabytes(child.pid))), 50);
  const [complaints, [code]] = await Promise.all([
    child.stderr?.toArray(),
    once(child, 'close') as Promise<[number]>,
  ]);
  clearInterval(watcher);
  if (code !== 0) throw new Error(`stoa ${args.join(' ')}: ${complaints?.join('') ?? ''}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: peak };
}

/** Starts the forum, and ends it as a crash would. */
export async function killAfter(milliseconds: number, env: Environment): Promise<void> {
  const child = launch([resolve('dist/cli.js'), 'serve'], {
    ...env,
    PORT: String(await freePort()),
  });
  setTimeout(() => child.kill('SIGKILL'), milliseconds);
  await once(child, 'exit');
}

/** Starts a server, the forum by default, and waits for its first page. */
export async function serve(
  env: Environment,
  args = [resolve('dist/cli.js'), 'serve'],
): Promise<Server> {
  const PORT = String(await freePort());
  const [url, start] = [`http://127.0.0.1:${PORT}`, performance.now()];
  const child = launch(args, { ...env, PORT, RATE_LIMITS: 'off' });
  child.stderr?.pipe(process.stderr);
  process.once('exit', () => child.kill());
  while (
    !(await fetch(url).then(
      (answer) => answer.text(),
      () => '',
    ))
  ) {
    if (child.exitCode !== null) throw new Error('The server did not start');
    await sleep(10);
  }
  return {
    url,
    pid: child.pid ?? 0,
    startSeconds: (performance.now() - start) / 1000,
    stop: () => (child.kill(), once(child, 'close')),
  };
}
