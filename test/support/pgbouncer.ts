import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { scratchFolder } from './environment.js';

const PROGRAM = ['/usr/sbin/pgbouncer', '/usr/bin/pgbouncer'].find((path) => existsSync(path));

export const hasPgBouncer = PROGRAM !== undefined;

/** Puts a real PgBouncer, in transaction mode, before a database. Returns the URL through it. */
export async function behindPgBouncer(databaseUrl, setting = '') {
  const url = new URL(databaseUrl);
  const [folder, port] = [scratchFolder(), await freePort()];
  const file = join(folder, 'pgbouncer.ini');
  chmodSync(folder, 0o755);
  writeFileSync(
    file,
    `[databases]
* = host=127.0.0.1 port=${url.port} user=${url.username}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
server_round_robin = 1
${setting}
`,
  );
  // It refuses to run as root.
  const child = spawn(PROGRAM, process.getuid() === 0 ? ['-u', 'nobody', file] : [file]);
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  let log = '';
  await new Promise((ready, fail) => {
    child.stderr.on('data', (text) => (log += text).includes('process up') && ready());
    void closed.then(() => fail(new Error(log)));
  });
  url.port = String(port);
  return url.href;
}
