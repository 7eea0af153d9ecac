import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { scratchFolder } from './environment.js';

const FLAGS = inject('nodeFlags') ?? [];

export function launch(args, env, cwd = scratchFolder()) {
  const child = spawn(process.execPath, [...FLAGS, resolve('dist/cli.js'), ...args], { env, cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  return { child, output, closed: once(child, 'close') };
}

/** Runs the built executable to its end. */
export async function stoa(args, env = {}, input = '') {
  const { child, output, closed } = launch(args, env);
  child.stdin.end(input);
  const [code] = await closed;
  return { code, ...output };
}

/** Starts `stoa serve` and waits until it says that it is serving. */
export async function serve(env, cwd) {
  const { child, output, closed } = launch(['serve'], env, cwd);
  const stop = async (signal) => {
    child.kill(signal);
    return (await closed)[0];
  };
  onTestFinished(() => stop());
  await new Promise((ready, fail) => {
    child.stdout.on('data', () => output.stdout.includes('is serving') && ready());
    void closed.then(() => fail(new Error(output.stderr)));
  });
  return { output, stop, pid: child.pid, url: `http://localhost:${env.PORT}` };
}
