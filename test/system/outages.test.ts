import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startPostgres } from '../../scripts/postgres.js';
import { openDatabase } from '../../src/db/open-database.js';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment, scratchFolder } from '../support/environment.js';
import { Visitor } from '../support/visitor.js';

/** Too long for the room that a database has left in its pages, and it does not compress. */
const TYPED = randomBytes(15_000).toString('hex');

async function withForm(variables) {
  const env = await freshEnvironment({ RATE_LIMITS: 'off', ...variables });
  const server = await serve(env);
  const ann = new Visitor(server.url);
  await ann.register('Ann');
  const thread = await ann.startThread();
  const form = await ann.get(thread.path);

  async function expectOutage(begin, end) {
    await begin();
    const refused = await form.submit('Post reply', { body: TYPED });
    expect([refused.status, refused.field('body'), refused.message]).toEqual([
      503,
      TYPED,
      expect.stringContaining('Try again'),
    ]);
    await end();
    await vi.waitFor(
      async () =>
        expect((await form.submit('Post reply', { body: TYPED })).posts).toEqual([
          'First post',
          TYPED,
        ]),
      90_000,
    );
    expect((await stoa(['doctor'], env)).code).toBe(0);
  }
  return { env, server, expectOutage };
}

/** A file system of its own, which takes root or sudo to mount. */
function smallDisk() {
  const folder = scratchFolder();
  const asRoot = (command, ...args) =>
    process.getuid() === 0 ? execFileSync(command, args) : execFileSync('sudo', [command, ...args]);
  asRoot('mount', '-t', 'tmpfs', '-o', 'size=100m,mode=1777', 'tmpfs', folder);
  onTestFinished(() => void asRoot('umount', '--lazy', folder));
  const filler = join(folder, 'filler');
  return {
    folder,
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(100 * 2 ** 20))).toThrow('ENOSPC'),
    clear: () => rmSync(filler),
  };
}

async function withPostgres(options) {
  const postgres = await startPostgres(options);
  onTestFinished(postgres.stop);
  return { postgres, ...(await withForm({ DATABASE_URL: postgres.url })) };
}

test('when PostgreSQL restarts, the text comes back in a 503, and the forum recovers by itself', async () => {
  const { postgres, server, expectOutage } = await withPostgres();
  await expectOutage(postgres.crash, async () => {
    expect((await fetch(`${server.url}/healthz`)).status).toBe(503);
    expect((await (await fetch(`${server.url}/api/v1/threads`)).json()).code).toBe('unavailable');
    postgres.resume();
  });
});

test('the same when PostgreSQL stops answering', async () => {
  const { postgres, expectOutage } = await withPostgres();
  const [pid] = readFileSync(postgres.pidFile, 'utf8').split('\n');
  const signal = (name) => () => {
    for (const each of [
      pid,
      ...String(execFileSync('pgrep', ['--parent', pid]))
        .trim()
        .split('\n'),
    ])
      process.kill(Number(each), name);
  };
  onTestFinished(signal('SIGCONT'));
  await expectOutage(signal('SIGSTOP'), signal('SIGCONT'));
});

test('the same when another node freezes while it holds the write lock, which it then loses', async () => {
  const { postgres, expectOutage } = await withPostgres();
  const log = pino({ enabled: false });
  const node = await openDatabase({ dialect: 'postgresql', address: postgres.url }, log);
  onTestFinished(node.close);
  let thaw, frozen;
  const freeze = () =>
    new Promise((holding) => {
      frozen = node.write(async (tx) => {
        await tx.post.updateMany({ data: { body: 'Half done' } });
        holding();
        await new Promise((resume) => (thaw = resume));
      });
    });
  await expectOutage(freeze, () => {});

  thaw();
  await expect(frozen).rejects.toThrow();
  expect((await node.write((tx) => tx.post.findFirst({ where: { id: 1 } }))).body).toBe(
    'First post',
  );
});

test.each(['SQLite', 'PostgreSQL'])('the same when the disk under %s is full', async (kind) => {
  const { folder, fill, clear } = smallDisk();
  const { server, expectOutage } = await (kind === 'SQLite'
    ? withForm({ DATA_DIR: folder })
    : withPostgres({ under: folder }));
  await expectOutage(fill, async () => {
    expect((await new Visitor(server.url).get('/threads/1')).posts).toEqual(['First post']);
    clear();
  });
});
