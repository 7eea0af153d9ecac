import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startPostgres } from '../../scripts/postgres.js';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment } from '../support/environment.js';
import { Visitor } from '../support/visitor.js';

async function withForm(variables) {
  const env = await freshEnvironment({ RATE_LIMITS: 'off', ...variables });
  const server = await serve(env);
  const ann = new Visitor(server.url);
  await ann.register('Ann');
  const thread = await ann.startThread();
  const form = await ann.get(thread.path);

  async function expectOutage(begin, end) {
    await begin();
    const refused = await form.submit('Post reply', { body: 'Typed with care' });
    expect([refused.status, refused.field('body'), refused.message]).toEqual([
      503,
      'Typed with care',
      expect.stringContaining('Try again'),
    ]);
    await end();
    await vi.waitFor(
      async () =>
        expect((await form.submit('Post reply', { body: 'Typed with care' })).posts).toEqual([
          'First post',
          'Typed with care',
        ]),
      60_000,
    );
    expect((await stoa(['doctor'], env)).code).toBe(0);
  }
  return { env, server, expectOutage };
}

async function withPostgres() {
  const postgres = await startPostgres();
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

test('the same when SQLite’s files can grow no further', async () => {
  const { server, expectOutage } = await withForm();
  // The kernel then refuses writes as it would on a full disk, and no privilege is needed.
  const limit = (bytes) => () =>
    execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
  await expectOutage(limit(1), limit('unlimited'));
});

test('the same when PostgreSQL reports a full disk, which a trigger stands in for', async () => {
  const { postgres, expectOutage } = await withPostgres();
  const run = (statement) => () =>
    execFileSync('psql', [postgres.url, '-c', statement], { stdio: 'pipe' });
  const fill = `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER no_room BEFORE INSERT ON "SearchEntry" EXECUTE FUNCTION no_room()`;
  await expectOutage(run(fill), run('DROP FUNCTION no_room CASCADE'));
});
