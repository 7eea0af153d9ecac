import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { MINUTE } from '../../src/base/time.js';
import { openTransfer } from '../../src/db/open-transfer.js';
import { serve, stoa } from '../support/command.js';
import { freshEnvironment, onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { startReceiver } from '../support/receiver.js';
import { startSmtp } from '../support/smtp.js';
import { Visitor } from '../support/visitor.js';

async function withForm() {
  const env = await freshEnvironment({ RATE_LIMITS: 'off' });
  const server = await serve(env);
  const ann = new Visitor(server.url);
  await ann.register('Ann');
  const threads = [await ann.startThread(), await ann.startThread()];
  return { env, server, ann, threads, _csrf: await ann.token() };
}

test('through 20 kills, every acknowledged post is there once, with its notification, mail and webhook', async () => {
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  const before = await startForum({ ...smtp.env, OUTBOUND_ALLOW: '127.0.0.1' });
  const [ann, bob] = [await before.member('Ann'), await before.member('Bob', 'ADMIN')];
  const threads = [await ann.startThread(), await ann.startThread()];
  const _csrf = await ann.token();
  await (
    await before.script(bob)
  ).post('/webhooks', { url: receiver.url, events: ['post.created'] });
  await smtp.mailTo(bob.email, 'personal token');
  await before.stop();
  const { env } = before;

  const acknowledged = [];
  async function keepPosting(name, { id }) {
    for (let n = 0; ; n++) {
      const body = new URLSearchParams({ _csrf, body: `@bob ${name}-${n}` });
      const answer = await ann
        .get(`/threads/${id}/posts`, { method: 'POST', body, follow: false })
        .catch(() => undefined);
      if (!answer) return;
      expect(answer.status).toBe(303);
      acknowledged.push(body.get('body'));
      // Slowly enough for the kills to fall among mails and calls too.
      await sleep(150);
    }
  }
  for (let round = 0; round < 20; round++) {
    const server = await serve(env);
    const earlier = acknowledged.length;
    const posters = [0, 1, 2, 3].map((n) => keepPosting(`${round}-${n}`, threads[n % 2]));
    await vi.waitFor(() => expect(acknowledged.length).toBeGreaterThan(earlier), 60_000);
    // On a slow machine, every kill could come before the first mail or call.
    if (round === 0)
      await vi.waitFor(
        () => expect(receiver.calls.length * smtp.inbox.length).toBeGreaterThan(0),
        60_000,
      );
    await sleep(Math.random() * 900);
    await server.stop('SIGKILL');
    await Promise.all(posters);
  }
  const { stdout, code } = await stoa(['doctor'], env);
  expect(code, stdout).toBe(0);

  // What a killed node had claimed is taken up again when its time runs out.
  const { db, travel } = await startForum(env, { pollIntervalMs: 50 });
  travel(10 * MINUTE);
  const posts = await db.post.findMany({ where: { position: { gt: 1 } }, orderBy: { id: 'asc' } });
  const [ids, bodies] = [posts.map(({ id }) => id), posts.map(({ body }) => body)];
  expect(bodies).toHaveLength(new Set(bodies).size);
  expect(acknowledged.filter((body) => !bodies.includes(body))).toEqual([]);

  /** The posts that were heard of, once for each id under which they were. */
  const heardOf = (pairs) =>
    [...new Map(pairs).values()].filter((id) => ids.includes(id)).sort((a, b) => a - b);
  await vi.waitFor(async () => {
    const notifications = await db.notification.findMany({ where: { memberId: bob.id } });
    expect(heardOf(notifications.map(({ id, postId }) => [id, postId]))).toEqual(ids);
    expect(
      heardOf(receiver.calls.map(({ headers, data }) => [headers['webhook-id'], data.id])),
    ).toEqual(ids);
    expect(
      heardOf(
        smtp.inbox.map(({ messageId, text }) => [messageId, Number(/posts\/(\d+)/.exec(text)[1])]),
      ),
    ).toEqual(ids);
  }, 120_000);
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
  await expect(db.rows(forum.db.fullText([['first']], false))).rejects.toThrow(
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
  expect((await guest.get('/login')).status).toBe(200);

  await command.close();
  expect((await refusals[0].submit('Post reply')).posts).toEqual(['First post', 'One']);
  expect(logs.splice(0).filter(({ level }) => level === 50)).toHaveLength(2);
});
