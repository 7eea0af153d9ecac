import { Webhook } from 'standardwebhooks';
import { expect, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { mayConnectTo } from '../../src/base/outbound.js';
import { MINUTE, SECOND } from '../../src/base/time.js';
import { openForum } from '../../src/forum.js';
import { catchUp } from '../../src/models/events/followers.js';
import { reply } from '../../src/models/posts/posting.js';
import { claimDelivery } from '../../src/models/webhooks/deliveries.js';
import { webhookFollower } from '../../src/models/webhooks/follower.js';
import { startServer } from '../../src/server.js';
import { STAFF, startForum } from '../support/forum.js';
import { startReceiver, withWebhook } from '../support/receiver.js';
import { startSmtp } from '../support/smtp.js';

const posts = { events: ['post.created'] };
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

/** The delivery, once so many attempts are over. */
const afterAttempts = (db, attempts) =>
  vi.waitFor(async () => {
    const delivery = await db.webhookDelivery.findFirst();
    expect(delivery).toMatchObject({
      attempts,
      outcome: expect.stringMatching(`${500 + attempts}`),
    });
    return delivery;
  }, 30_000);

test('a failed call is retried soon, then ever later, under one id, and can be sent again from the log', async () => {
  const { ann, root, receiver, db, forum, travel, hook } = await withWebhook(posts);
  receiver.answer = (response) => status(500 + receiver.calls.length)(response);
  await ann.startThread();
  const waits = [];
  for (let attempts = 1; attempts < 9; attempts++) {
    waits.push((await afterAttempts(db, attempts)).dueAt - forum.now());
    travel(waits.at(-1));
  }
  expect([waits[0] <= 5 * SECOND, waits]).toEqual([true, waits.toSorted((a, b) => a - b)]);
  expect(await afterAttempts(db, 9)).toMatchObject({ state: 'failed', dueAt: null });

  receiver.answer = status(204);
  await root.logIn('root');
  const log = await root.get(`/admin/webhooks/${hook.id}`);
  expect(log.texts('.rows li').join()).toMatch(/post.created #1 Failed HTTP 509.*9 attempts/);
  await log.submit('Send again');
  await receiver.called(10);
  expect(new Set(receiver.calls.map(({ headers }) => headers['webhook-id'])).size).toBe(1);
});

test('what has gone out of sight by the retry is not sent', async () => {
  const { ann, root, receiver, db, travel, heard } = await withWebhook(posts);
  receiver.answer = status(501, { 'Retry-After': '600' });
  await ann.startThread();
  await afterAttempts(db, 1);
  await root.post('/threads/1', { title: 'Moved', categoryId: STAFF });
  travel(10 * MINUTE);
  expect([(await heard()).length, (await db.webhookDelivery.findFirst()).state]).toEqual([
    1,
    'skipped',
  ]);
});

test('two nodes call once for each event, and a restart under a new SECRET loses none', async () => {
  const { ann, forum, env, fill, heard, stop, receiver, hook, viewerOf } = await withWebhook(posts);
  const stopOther = await startServer(
    await openForum(
      { ...forum.config, port: await freePort() },
      { log: forum.log, pollIntervalMs: 20 },
    ),
  );
  const thread = await ann.startThread();
  await fill(thread, ann, 15);
  expect((await heard()).map(({ data }) => data.id).sort((a, b) => a - b)).toEqual(
    [...Array(16).keys()].map((n) => n + 1),
  );

  const viewer = await viewerOf(ann);
  await Promise.all([stop(), stopOther()]);
  const idle = await openForum(forum.config, { log: forum.log });
  await reply(idle, viewer, thread.id, { body: 'While nobody served' });
  await idle.db.close();
  await startForum({
    ...env,
    SECRET: 'another secret of some length',
    OLD_SECRET: forum.config.secret,
  });
  await receiver.called(1);
  expect(
    new Webhook(hook.secret).verify(receiver.calls[0].body, receiver.calls[0].headers).data.id,
  ).toBe(17);
});

test('a receiver that hangs holds up no other hook, no later call and no login code', async () => {
  const smtp = await startSmtp();
  const { ann, owner, guest, receiver, db } = await withWebhook(posts, smtp.env);
  const other = await startReceiver();
  await owner.post('/webhooks', { url: other.url, ...posts });
  receiver.answer = () => {};
  await ann.reply(await ann.startThread(), 'Second');
  await guest.submit('/login/code', 'Send code', { recipient: ann.email });
  await Promise.all([receiver.called(2), other.called(2), smtp.codeFor(ann.email)]);
  expect(await db.webhookDelivery.count({ where: { webhookId: 1, outcome: '' } })).toBe(2);
  receiver.hangUp();
});

test('a redirect is not followed, and “410 Gone” turns the hook off', async () => {
  const { root, receiver, hook } = await withWebhook(posts);
  const outcome = async () => {
    await root.submit(`/admin/webhooks/${hook.id}`, 'Send a test');
    return (await root.get(`/admin/webhooks/${hook.id}`)).text;
  };
  receiver.answer = status(307, { Location: `${receiver.url}/elsewhere` });
  expect([await outcome(), receiver.calls.length]).toEqual([
    expect.stringContaining('redirects are not followed'),
    1,
  ]);
  expect((await root.submit(`/admin/webhooks/${hook.id}`, 'Send a test')).message).toContain(
    'not delivered: HTTP 307',
  );
  receiver.answer = status(410);
  expect(await outcome()).toContain('turned off');
});

test('Discord’s 429 makes the whole hook wait, in order, and its 404 turns the hook off', async () => {
  const { ann, root, receiver, db, fill, travel, forum, heard, hook } = await withWebhook({
    ...posts,
    format: 'discord',
  });
  receiver.answer = status(429, { 'Retry-After': '60' });
  const thread = await ann.startThread();
  await vi.waitFor(
    async () => expect((await db.webhook.findFirst()).waitsUntil).toBeTruthy(),
    30_000,
  );
  await fill(thread, ann, 3);
  await catchUp(forum, webhookFollower);
  travel(30 * SECOND);
  expect([await claimDelivery(forum, hook.id), receiver.calls.length]).toEqual([null, 1]);
  expect((await root.get(`/admin/webhooks/${hook.id}`)).text).toContain('asked for a pause');
  receiver.answer = status(204);
  travel(30 * SECOND);
  expect((await heard()).map(({ embeds }) => embeds[0].url.at(-1)).join('')).toBe('11234');

  receiver.answer = status(404);
  await fill(thread, ann, 3);
  await vi.waitFor(async () => expect((await db.webhook.findFirst()).isActive).toBe(false), 30_000);
  expect(receiver.calls).toHaveLength(1);
});

test('a private address is refused when it is saved, and again when it is called', async () => {
  const { root, forum, owner, hook, receiver } = await withWebhook(posts);
  forum.config.outboundAllow = [];
  for (const host of ['127.0.0.1', 'localhost', '2130706433', '[::ffff:127.0.0.1]']) {
    const url = receiver.url.replace('127.0.0.1', host);
    expect(
      (await root.submit('/admin/webhooks/new', 'Save', { url })).error('url'),
      host,
    ).toContain('OUTBOUND_ALLOW');
  }
  expect((await owner.post('/webhooks', { url: 'file:///etc/hosts', ...posts })).status).toBe(422);
  expect((await owner.post(`/webhooks/${hook.id}/test`)).json).toMatchObject({
    state: 'failed',
    outcome: expect.stringContaining('not a public'),
  });
  expect(receiver.calls).toEqual([]);
});

test('only public addresses, and those that are named, may be called', () => {
  const callable = (addresses, allowed = []) =>
    addresses
      .split(' ')
      .filter((address) => mayConnectTo(address, allowed))
      .join(' ');
  expect(
    callable(
      '10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1 255.255.255.255',
    ),
  ).toBe('');
  expect(
    callable('::1 :: fe80::1 fd00::1 ::ffff:10.0.0.1 ::a00:1 64:ff9b::a00:1 2002:a00:1::'),
  ).toBe('');
  expect(callable('93.184.215.14 2606:2800::1')).toBe('93.184.215.14 2606:2800::1');
  expect(callable('10.1.2.3 10.2.0.1 ::1 127.0.0.1', ['10.1.0.0/16', '::1'])).toBe('10.1.2.3 ::1');
});

test('someone who cannot read a hook’s category can neither see that hook nor make one like it', async () => {
  const { root, member, script, hook, receiver, db } = await withWebhook({ categoryIds: [STAFF] });
  await root.submit('/admin/roles/new', 'Save', { name: 'Clerk', permissions: 'settings.manage' });
  const clerk = await script(await member('Clerk', 4));
  expect([
    (await clerk.get('/webhooks')).json.items,
    (await clerk.send('PATCH', `/webhooks/${hook.id}`, { url: receiver.url })).status,
  ]).toEqual([[], 404]);
  expect(
    (await clerk.post('/webhooks', { url: receiver.url, ...posts, categoryIds: [STAFF] })).status,
  ).toBe(422);
  expect(JSON.stringify([await db.webhook.findMany(), await db.auditEntry.findMany()])).not.toMatch(
    /\/hook|whsec_/,
  );
});
