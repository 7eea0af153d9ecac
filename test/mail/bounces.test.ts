import { expect, test, vi } from 'vitest';
import { DAY } from '../../src/base/time.js';
import { receive } from '../../src/mail/incoming/receiving.js';
import { queueDigests } from '../../src/mail/digests/schedule.js';
import { REPLY_ADDRESS, withNotification } from '../support/replies.js';

/** As Postfix writes one. */
const report = (
  to,
  { action = 'failed', status = '5.1.1', reply = `550 ${status} No such user` } = {},
) =>
  Buffer.from(`Return-Path: <>
From: MAILER-DAEMON@mx.example.org (Mail Delivery System)
To: ${to}
Message-ID: <${Math.random()}@mx.example.org>
Auto-Submitted: auto-replied
Content-Type: multipart/report; report-type=delivery-status; boundary=b

--b

Your message could not be delivered.
--b
Content-Type: message/delivery-status

Reporting-MTA: dns; mx.example.org

Final-Recipient: rfc822; ann@example.org
Action: ${action}
Status: ${status}
Diagnostic-Code: smtp; ${reply}
--b--
`);

const isTold = async (member) => (await member.get('/')).text.includes('came back');

test('a permanent bounce pauses notifications and digests but no codes, until its member resumes them', async () => {
  const { forum, notification, ann, bob, thread, smtp, sent, guest, script } =
    await withNotification();
  await ann.submit('/preferences/notifications', 'Save', { digest: 'daily' });
  const bounce = report(notification.returnPath);
  await receive(forum, bounce);
  await bob.reply(thread, 'For @ann');
  await forum.db.write((tx) =>
    tx.member.update({ where: { id: ann.id }, data: { digestDueAt: forum.now() } }),
  );
  await queueDigests(forum);
  expect(await sent()).toEqual([]);
  await guest.submit('/login/code', 'Send code', { recipient: ann.email });
  expect((await smtp.mailTo(ann.email, 'login code')).returnPath).toBe('forum@example.org');
  expect((await (await script(ann)).get('/me')).json.isMailPaused).toBe(true);
  await smtp.mailTo(ann.email, 'personal token');

  await ann.submit('/', 'Resume mail');
  await receive(forum, bounce);
  await bob.reply(thread, 'Again for @ann');
  expect([await isTold(ann), (await sent()).length]).toEqual([false, 1]);
});

test('a delay, a fault that is not the address’s, an absence and a forgery pause nothing', async () => {
  const { forum, notification, ann, bob, travel, db } = await withNotification();
  const { returnPath, replyTo } = notification;
  for (const mail of [
    report(returnPath, { action: 'delayed', status: '4.4.1' }),
    report(returnPath, { status: '4.4.7' }),
    report(returnPath, { status: '5.2.2' }),
    report(returnPath, { status: '5.7.26' }),
    report(returnPath, { status: '5.0.0', reply: '550 5.7.1 Rejected' }),
    report(returnPath.replace('+b-1', `+b-${bob.id}`)),
    report(replyTo.value[0].address),
    report(REPLY_ADDRESS),
    Buffer.from(`From: ${ann.email}\nTo: ${returnPath}\n\nI am away, call 550 1234.`),
  ])
    expect(await receive(forum, mail)).toMatch(/^dropped/);
  travel(32 * DAY);
  await receive(forum, report(returnPath));
  expect(await db.member.count({ where: { bouncedEmail: { not: null } } })).toBe(0);
});

test('a bounce in plain words counts too, and a new address ends the pause', async () => {
  const { forum, notification, ann, root } = await withNotification();
  const words = `From: MAILER-DAEMON@mx.example.org\nTo: ${notification.returnPath}\n\nRemote host said: 550 Unknown user`;
  await receive(forum, Buffer.from(words));
  expect(await isTold(ann)).toBe(true);
  await root.submit(`/admin/members/${ann.id}`, 'Save', { email: 'new@example.org' });
  await receive(forum, report(notification.returnPath));
  await ann.logIn('ann');
  expect(await isTold(ann)).toBe(false);
});

test('an address that the mail server refuses at once is paused too', async () => {
  const { member, bob, thread } = await withNotification({ REPLY_ADDRESS: '' });
  const nobody = await member('Nobody');
  await bob.reply(thread, 'For @nobody');
  await vi.waitFor(async () => expect(await isTold(nobody)).toBe(true), 30_000);
});
