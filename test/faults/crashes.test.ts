import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { openTransfer } from '../../src/db/open-transfer.js';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment, onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { Visitor } from '../support/visitor.js';

async function withForm(variables = {}) {
  const env = await freshEnvironment({ RATE_LIMITS: 'off', ...variables });
  const server = await serve(env);
  const ann = new Visitor(server.url);
  await ann.register('Ann');
  const threads = [await ann.startThread(), await ann.startThread()];
  return { env, server, ann, threads, _csrf: await ann.token() };
}

test('through 20 kills, every acknowledged post is there exactly once, and the counters are right', async () => {
  const { env, ann, threads, _csrf, ...first } = await withForm();
  const acknowledged = [];
  async function keepPosting(name, { id }) {
    for (let n = 0; ; n++) {
      const body = new URLSearchParams({ _csrf, body: `${name}-${n}` });
      const answer = await ann
        .get(`/threads/${id}/posts`, { method: 'POST', body, follow: false })
        .catch(() => undefined);
      if (!answer) return;
      expect(answer.status).toBe(303);
      acknowledged.push(`${name}-${n}`);
    }
  }
  for (
    let round = 0, server = first.server;
    round < 20;
    server = ++round < 20 && (await serve(env))
  ) {
    const before = acknowledged.length;
    const posters = [0, 1, 2, 3].map((n) => keepPosting(`${round}-${n}`, threads[n % 2]));
    await vi.waitFor(() => expect(acknowledged.length).toBeGreaterThan(before), 60_000);
    await sleep(Math.random() * 300);
    await server.stop('SIGKILL');
    await Promise.all(posters);
  }
  const { stdout, code } = await stoa(['doctor'], env);
  expect(code, stdout).toBe(0);
  const bodies = (
    await (await startForum(env)).db.post.findMany({ where: { position: { gt: 1 } } })
  ).map(({ body }) => body);
  expect(bodies).toHaveLength(new Set(bodies).size);
  expect(acknowledged.filter((body) => !bodies.includes(body))).toEqual([]);
}, 600_000);

test('SIGTERM lets a request in flight finish, and takes no new one', async () => {
  const { env, server, ann, _csrf } = await withForm();
  const headers = {
    Cookie: await ann.jar.getCookieString(server.url),
    'Content-Type': 'application/x-www-form-urlencoded',
    Expect: '100-continue',
  };
  const inFlight = request(`${server.url}/threads/1/posts`, { method: 'POST', headers });
  await once(inFlight, 'continue');
  const stopped = server.stop();
  await vi.waitFor(() => expect(fetch(server.url)).rejects.toThrow(), 60_000);
  const [answer] = await once(inFlight.end(`_csrf=${_csrf}&body=Last+words`), 'response');
  answer.resume();
  expect([answer.statusCode, await stopped]).toEqual([303, 0]);
  expect((await (await startForum(env)).guest.get('/threads/1')).posts).toContain('Last words');
});

test('a migration that fails half way leaves the database as it was', async () => {
  const { env, forum, member, stop, db } = await startForum();
  await (await member('Ann')).startThread();
  // The script then makes its first objects again, and trips over a later one.
  await forum.db.write(async (tx) => {
    await (onPostgres
      ? tx.$executeRaw`DROP FUNCTION lexemes CASCADE`
      : tx.$executeRaw`DROP TABLE "SearchIndex"`);
    await tx.$executeRaw`DELETE FROM "_migration" WHERE "name" = '002-indexes.sql'`;
  });
  const { code, stderr } = await stoa(['serve'], env);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^stoa: Cannot open the database.*already exists/),
  ]);
  await expect(db.$queryRaw`${forum.db.fullText([['first']], false)}`).rejects.toThrow(
    /no such table|does not exist/,
  );
  expect((await new Visitor(forum.config.origin).get('/threads/1')).posts).toEqual(['First post']);
  await stop();
});

test('while a command holds the write lock, pages are read, and replies come back as a 503 until it lets go', async () => {
  const { forum, member, guest, logs } = await startForum({}, { timeoutMs: 300, ...NO_BACKGROUND });
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const form = await ann.get(thread.path);
  const command = await openTransfer(forum.config.database, 'write');
  const refusals = await Promise.all(
    ['One', 'Two'].map((body) => form.submit('Post reply', { body })),
  );
  expect(
    refusals.map((page) => [page.status, page.field('body'), page.headers.get('Retry-After')]),
  ).toEqual([
    [503, 'One', '30'],
    [503, 'Two', '30'],
  ]);
  expect((await ann.get(thread.path)).posts).toEqual(['First post']);
  // A form whose session could not be stored would be refused whenever it was sent. PostgreSQL stores it.
  expect((await guest.get('/login')).status).toBe(onPostgres ? 200 : 503);

  await command.close();
  expect((await refusals[0].submit('Post reply')).posts).toEqual(['First post', 'One']);
  expect(logs.splice(0).filter(({ level }) => level === 50)).toHaveLength(onPostgres ? 2 : 3);
});
