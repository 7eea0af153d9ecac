import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LIMITS } from '../../src/config/limits.js';
import { insertMember } from '../../src/models/members/creation.js';
import { onPostgres } from '../support/environment.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';

/** Starts a large reply, and sends only its first bytes. */
async function stall({ forum, url }, visitor) {
  const socket = connect(forum.config.port, '127.0.0.1');
  onTestFinished(() => socket.destroy());
  const headers = [
    `Cookie: ${await visitor.jar.getCookieString(url)}`,
    'Host: localhost',
    'Content-Length: 30000000',
    'Content-Type: multipart/form-data; boundary=B',
    'Expect: 100-continue',
  ];
  socket.write(`POST /threads/1/posts HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n--B\r\n`);
  await once(socket, 'data');
  return socket;
}

test('an upload that stalls is ended', async () => {
  const site = await startForum({}, { timeoutMs: 200 });
  const socket = await stall(site, await site.member('Ann'));
  expect((await socket.toArray()).join('')).toContain('408 Request Timeout');
});

test.runIf(onPostgres)(
  'time spent waiting for the database is not the sender’s stall',
  async () => {
    const site = await startForum({}, { timeoutMs: 500, ...NO_BACKGROUND });
    const ann = await site.member('Ann');
    const form = await ann.get((await ann.startThread()).path);
    let sent, stalled;
    await site.forum.db.write(async (tx) => {
      await tx.$executeRaw`LOCK TABLE "Session"`;
      const files = new File([Buffer.alloc(1_000_000, 'PK')], 'a.txt');
      sent = form.submit('Post reply', { body: 'Look', files });
      stalled = await stall(site, ann);
      await sleep(4 * site.forum.timeoutMs);
    });
    const answer = await sent;
    expect([answer.status, answer.posts?.[1]]).toEqual([200, expect.stringContaining('Look')]);
    expect((await stalled.toArray()).join('')).toContain('408 Request Timeout');
  },
);

test('files past what memory is set aside for are refused, keeping the text, until there is room', async () => {
  const site = await startForum();
  const ann = await site.member('Ann');
  const thread = await ann.startThread();
  const sockets = [await stall(site, ann), await stall(site, ann)];
  const send = () =>
    ann.submit(thread.path, 'Post reply', {
      body: 'Look',
      files: new File([Buffer.alloc(9_000_000, 'PK')], 'a.zip'),
    });
  const refused = await send();
  expect([refused.status, refused.field('body')]).toEqual([429, 'Look']);
  expect((await ann.reply(thread, 'Words alone')).redirectStatus).toBe(303);
  for (const socket of sockets) socket.destroy();
  await vi.waitFor(async () => expect((await send()).redirectStatus).toBe(303), 30_000);
});

test('too many mentions, fields or cells, and nesting without end, are refused or shown as typed', async () => {
  const { member, forum } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const names = Array.from({ length: 5000 }, (_, n) => `m${n}`);
  await forum.db.write(async (tx) => {
    for (const displayName of names.slice(0, LIMITS.mentions + 1))
      await insertMember(tx, { displayName, createdAt: new Date() });
  });
  expect((await ann.reply(thread, `@${names.join(' @')}`.slice(0, 32_000))).error('body')).toBe(
    'Mention at most 20 members in one post.',
  );
  expect(
    (await ann.reply(thread, `${'>'.repeat(31_999)}x`)).$('.post-body pre').text(),
  ).toHaveLength(32_000);
  expect(
    (
      await ann.reply(thread, `${'a|'.repeat(5000)}\n${'-|'.repeat(5000)}\n${'a\n'.repeat(5000)}`)
    ).$('.post-body pre'),
  ).toHaveLength(2);

  const fields = Object.fromEntries(names.map((name) => [name, 'x']));
  const multipart = new FormData();
  for (const name of names) multipart.append(name, 'x');
  expect([
    (await ann.post('/threads/1/posts', fields)).status,
    (await ann.get('/threads/1/posts', { method: 'POST', body: multipart })).status,
  ]).toEqual([413, 413]);
});
