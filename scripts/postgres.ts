import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './free-port.js';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH. */
function program(name: string): string {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const paths = versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin', name));
  return paths.findLast((path) => existsSync(path)) ?? name;
}

/** PostgreSQL refuses to run as root. */
function unprivileged(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

interface Cluster {
  url: string;
  pidFile: string;
  /** Ends it as a crash would, until `resume`. */
  crash: () => void;
  resume: () => void;
  stop: () => void;
}

/** Starts a cluster on loopback, which is thrown away unless it is `keptIn` a folder. With `tls`, it refuses connections without. */
export async function startPostgres({
  isDurable = false,
  under = tmpdir(),
  keptIn,
  tls,
}: {
  isDurable?: boolean;
  under?: string;
  keptIn?: string;
  tls?: { cert: string; key: string };
} = {}): Promise<Cluster> {
  const folder = keptIn ?? mkdtempSync(join(under, 'stoa-postgres-'));
  const user = unprivileged();
  if (user) chownSync(folder, user.uid, user.gid);
  const run = (name: string, ...args: string[]) =>
    execFileSync(program(name), ['-D', 'data', ...args], { cwd: folder, stdio: 'pipe', ...user });

  const port = await freePort();
  if (!existsSync(join(folder, 'data')))
    run('initdb', '--username=stoa', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync');
  if (tls) {
    for (const [name, content] of Object.entries({
      'server.crt': tls.cert,
      'server.key': tls.key,
      'pg_hba.conf': 'hostssl all all 127.0.0.1/32 trust',
      'postgresql.auto.conf': 'ssl = on',
    })) {
      const file = join(folder, 'data', name);
      writeFileSync(file, `${content}\n`, { mode: 0o600 });
      if (user) chownSync(file, user.uid, user.gid);
    }
  }
  const resume = () =>
    void run(
      'pg_ctl',
      'start',
      '-w',
      '-l',
      'log',
      '-o',
      `-h 127.0.0.1 -p ${port} -k '' -c fsync=${String(isDurable)}`,
    );
  const crash = () => void run('pg_ctl', 'stop', '-m', 'immediate');
  resume();
  return {
    url: `postgresql://stoa@127.0.0.1:${port}/postgres`,
    pidFile: join(folder, 'data', 'postmaster.pid'),
    crash,
    resume,
    stop() {
      crash();
      if (!keptIn) rmSync(folder, { recursive: true });
    },
  };
}
