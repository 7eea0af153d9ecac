import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { DAY, MINUTE } from '../../src/base/time.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';

const PATIENCE = { timeout: 30_000 };

async function withMail(change = (env) => env, overrides = {}) {
  const smtp = await startSmtp();
  const site = await startForum(change(smtp.env), overrides);
  const root = await site.member('Root', 'ADMIN');
  const forget = () => site.guest.submit('/forgotten', 'Send a link', { email: root.email });
  return { ...site, smtp, root, forget };
}

test('a mail has text and HTML parts, with links under BASE_URL and the forum’s name as text', async () => {
  const { smtp, root, forget, url } = await withMail((env) => ({
    ...env,
    BASE_URL: 'http://127.0.0.1:{port}/forum',
  }));
  await root.submit('/admin/settings', 'Save', { name: '<b>Agora</b>' });
  await forget();
  const { subject, from, text, html } = await smtp.mailTo(root.email);
  expect([subject, from.value[0].address]).toEqual([
    '[<b>Agora</b>] Choose a new password',
    'forum@example.org',
  ]);
  for (const part of [text, html]) expect(part).toContain(`${url}/reset?token=`);
  expect(html).toContain('&lt;b&gt;Agora');
});

test.each(['down', 'silent'])(
  'while the server is %s, mail waits unreadable, backs off and is not lost',
  async (mode) => {
    const { smtp, root, db, forum, forget, travel } = await withMail(undefined, {
      timeoutMs: 1500,
    });
    smtp.mode = mode;
    expect((await forget()).message).toContain('mail server is not answering');
    const failedWait = async (attempts) => {
      await expect
        .poll(
          () =>
            db.outbox.count({
              where: { attempts, dueAt: { lt: new Date(+forum.now() + MINUTE) } },
            }),
          PATIENCE,
        )
        .toBe(1);
      return (await db.outbox.findFirst()).dueAt - forum.now();
    };
    expect(await failedWait(1)).toBeLessThanOrEqual(15_000);
    travel(15_000);
    expect(await failedWait(2)).toBeGreaterThan(15_000);
    expect(
      Buffer.from((await db.outbox.findFirst()).content, 'base64url').toString(),
    ).not.toContain('token=');

    smtp.mode = 'up';
    await root.submit('/admin/mail', 'Try again now');
    await smtp.mailTo(root.email);
    await expect.poll(() => db.outbox.count(), PATIENCE).toBe(0);
  },
);

test('queued mail survives a restart, and two nodes send each mail once', async () => {
  const { smtp, env, db, forget, stop } = await withMail();
  smtp.mode = 'down';
  for (let n = 0; n < 4; n++) await forget();
  expect(await db.outbox.count()).toBe(4);
  await stop();
  smtp.mode = 'up';
  const nodes = [await startForum(env), await startForum(env)];
  for (const node of nodes) node.travel(MINUTE);
  await expect.poll(() => nodes[0].db.outbox.count(), PATIENCE).toBe(0);
  expect(smtp.inbox).toHaveLength(4);
});

test('a mailbox that does not exist is not tried again, and the owner can see why', async () => {
  const { root, guest } = await withMail();
  await guest.register('Nobody');
  await expect
    .poll(async () => (await root.get('/admin/mail')).text, PATIENCE)
    .toMatch(/No such mailbox.*Failed/);
});

test('the test mail button sends, or explains what is wrong', async () => {
  const { smtp, root } = await withMail();
  expect((await root.submit('/admin/mail', 'Send test mail')).message).toContain('accepted');
  await smtp.mailTo(root.email, 'Test mail');
  expect(
    (await root.submit('/admin/mail', 'Send test mail', { email: 'nobody@example.org' })).message,
  ).toContain('refused the sender or the recipient');

  const wrongPassword = await withMail((env) => ({
    SMTP_URL: env.SMTP_URL.replace('p%40ss', 'other'),
  }));
  expect((await wrongPassword.root.submit('/admin/mail', 'Send test mail')).message).toContain(
    'user name or password',
  );
  const insisting = await withMail((env) => ({ SMTP_URL: `${env.SMTP_URL}?requireTLS=true` }));
  expect((await insisting.root.submit('/admin/mail', 'Send test mail')).message).toContain(
    'working TLS',
  );
  const wrongScheme = await withMail((env) => ({
    SMTP_URL: env.SMTP_URL.replace('smtp:', 'smtps:'),
  }));
  expect((await wrongScheme.root.submit('/admin/mail', 'Send test mail')).message).toContain(
    'smtp:// or smtps://',
  );
});

test('a closed port is named as the cause, for a test mail and a webhook alike', async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const { root, script } = await withMail(() => ({
    SMTP_URL: `smtp://${closed}`,
    OUTBOUND_ALLOW: '127.0.0.1',
  }));
  const hook = await (
    await script(root)
  ).post('/webhooks', { url: `http://${closed}/`, events: ['post.created'] });
  const pages = [
    await root.submit('/admin/mail', 'Send test mail'),
    await root.post(`/admin/webhooks/${hook.json.id}/test`),
  ];
  expect(pages.map(({ status, message }) => [status, message])).toEqual([
    [424, expect.stringContaining('ECONNREFUSED')],
    [422, expect.stringContaining('ECONNREFUSED')],
  ]);
});

test.each([
  [553, 'Sender address rejected: not owned by user', true],
  [554, 'Relay access denied', true],
  [450, 'Greylisted', true],
  [501, 'Bad recipient address syntax', false],
  [550, '5.4.5 Daily user sending limit exceeded', true, 'dataRefusal'],
  [550, '5.1.1 Recipient address rejected: User unknown in relay recipient table', false],
  [550, '5.1.0 Sender address rejected: User unknown in virtual mailbox table', true],
  [553, '5.1.8 Domain of address does not exist', true],
  [552, '5.2.2 Mailbox full', true],
  [554, '5.7.1 Client host rejected: Access denied', true],
  [450, '4.1.1 Recipient address rejected: unverified address', true],
  [552, '5.3.4 Message size exceeds fixed limit', false, 'dataRefusal'],
  [550, 'Daily sending quota exceeded', true, 'dataRefusal'],
  [550, '<author@relay.example.org>: no such user at 10.5.4.5', false],
])(
  '%i %s: whether the mail is tried again is %s',
  async (code, words, isTriedAgain, step = 'refusal') => {
    const { smtp, db, forget } = await withMail();
    smtp[step] = [code, words];
    await forget();
    await expect
      .poll(async () => (await db.outbox.findFirst()).lastError, PATIENCE)
      .toContain(words);
    expect((await db.outbox.findFirst()).dueAt !== null).toBe(isTriedAgain);
  },
);

test('a server that is slow to say that it has a mail is not sent it again', async () => {
  const { smtp, db, forget } = await withMail(undefined, { timeoutMs: 2000 });
  smtp.scan = () => sleep(2500);
  await forget();
  await expect.poll(() => db.outbox.count({ where: { lastError: '' } }), PATIENCE).toBe(0);
  expect([await db.outbox.count(), smtp.inbox.length]).toEqual([0, 1]);
});

test('a mail that still fails after five days is given up, and the owner can send it again', async () => {
  const { smtp, db, guest, root, travel } = await withMail();
  smtp.refusal = [450, '4.2.0 Greylisted'];
  await guest.register('Ann');
  const lastError = async () => (await db.outbox.findFirst()).lastError;
  await expect.poll(lastError, PATIENCE).toContain('Greylisted');
  smtp.refusal = [450, '4.2.0 Still greylisted'];
  travel(4 * DAY);
  await expect.poll(lastError, PATIENCE).toContain('Still greylisted');
  expect((await db.outbox.findFirst()).dueAt).not.toBeNull();

  travel(DAY);
  await expect.poll(async () => (await db.outbox.findFirst()).dueAt, PATIENCE).toBeNull();
  await root.logIn(root.email);
  const page = await root.get('/admin/mail');
  expect(page.text).toMatch(/Given up after 5 days.*Still greylisted/);
  smtp.refusal = undefined;
  await page.submit('Try again now');
  await smtp.mailTo('ann@example.org');
});
