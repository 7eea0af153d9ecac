import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/base/time.js';
import { enrol, softwarePasskey } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

const NEW_PASSWORD = 'another fine password';

async function withMail() {
  const smtp = await startSmtp();
  return { ...(await startForum(smtp.env)), smtp };
}

test('posting needs a confirmed address, and a scanner’s GET does not spend the link', async () => {
  const { smtp, member, visitor, forum } = await withMail();
  const guest = await member('Ann');
  await forum.db.write((tx) => tx.member.updateMany({ data: { emailConfirmed: false } }));
  expect((await guest.get('/')).text).toContain('To post, confirm ann@example.org');
  const refused = await guest.submit('/threads/new', 'Start thread', {
    title: 'Hello',
    body: 'Kept',
  });
  expect([refused.status, refused.field('body')]).toEqual([403, 'Kept']);
  expect((await softwarePasskey(forum.config.origin).register(guest)).status).toBe(403);

  await guest.submit('/preferences/security', 'Send the link again');
  const link = await smtp.linkTo('ann@example.org');
  for (const scanner of [visitor(), visitor()]) expect((await scanner.get(link)).status).toBe(200);
  expect((await refused.submit('Start thread')).status).toBe(403);
  await visitor().submit(link, 'Confirm', { currentPassword: PASSWORD });
  expect((await refused.submit('Start thread')).posts).toEqual(['Kept']);
  expect((await guest.get(link)).status).toBe(410);
});

test('a new address holds once it is confirmed; the old one is told, and other sessions end', async () => {
  const { smtp, member, visitor } = await withMail();
  const [ann, phone] = [await member('Ann'), visitor()];
  await phone.logIn('ann');
  await ann.submit('/preferences/address', 'Change address', { email: 'typo@example.org' });
  await ann.submit('/preferences/address', 'Change address', { email: 'new@example.org' });
  expect((await visitor().get(await smtp.linkTo('typo@example.org'))).status).toBe(410);
  expect((await visitor().logIn('new@example.org')).status).toBe(422);

  await ann.submit(await smtp.linkTo('new@example.org'), 'Confirm');
  await smtp.mailTo(ann.email, 'new e-mail address');
  expect([await ann.name(), await phone.name()]).toEqual(['Ann', undefined]);
  expect((await visitor().logIn('new@example.org')).landedAt).toBe('/');
});

test('the address that waits is shown and is sent the link again, until it is used, cancelled or revoked', async () => {
  const { smtp, member, forum } = await withMail();
  const ann = await member('Ann');
  await forum.db.write((tx) => tx.member.updateMany({ data: { emailConfirmed: false } }));
  const change = async (email) => {
    const page = await ann.submit('/preferences/address', 'Change address', { email });
    return [page, await smtp.linkTo(email)];
  };
  const [page, link] = await change('right@example.org');
  expect((await ann.get('/')).text).toContain('To post, confirm right@example.org');
  await page.submit('Send the link again');
  await smtp.linkTo('right@example.org');
  await ann.submit(link, 'Confirm');
  const isWaiting = async () =>
    (await ann.get('/preferences/security')).offers('Send the link again');
  expect(await isWaiting()).toBe(false);

  const [waiting, cancelled] = await change('other@example.org');
  await waiting.submit('Cancel');
  expect([await isWaiting(), (await ann.get(cancelled)).status]).toEqual([false, 410]);
  await change('thief@example.org');
  await ann.submit('/preferences/password', 'Change password', {
    currentPassword: PASSWORD,
    password: NEW_PASSWORD,
  });
  expect(await isWaiting()).toBe(false);
});

test('a reset says the same of any address; its link is stored hashed, and works once and for an hour', async () => {
  const { smtp, member, guest, db, travel } = await withMail();
  const ann = await member('Ann');
  const ask = (email) => guest.submit('/forgotten', 'Send a link', { email });
  expect((await ask('unknown@example.org')).text).toBe((await ask('ANN@example.org')).text);
  const stale = await smtp.linkTo(ann.email);
  expect(JSON.stringify(await db.token.findMany())).not.toContain(stale.split('=')[1]);
  travel(HOUR);
  expect((await guest.get(stale)).message).toContain('expired');

  await ask(ann.email);
  const form = await guest.get(await smtp.linkTo(ann.email));
  expect(
    (await form.submit('Change password', { password: 'Password1' })).error('password'),
  ).toContain('too common');
  const both = await Promise.all(
    [form, await guest.request(form.url)].map((tab) =>
      tab.submit('Change password', { password: NEW_PASSWORD }),
    ),
  );
  expect(both.map(({ status }) => status).sort()).toEqual([200, 410]);
  expect(await ann.name()).toBeUndefined();
  await smtp.mailTo(ann.email, 'was reset');
  expect((await guest.logIn('ann', NEW_PASSWORD)).landedAt).toBe('/');
  expect(smtp.inbox).toEqual([]);
});

test('a reset logs in on any device and leads to the wanted page, past the second factor if there is one', async () => {
  const site = await withMail();
  const { smtp, member, visitor } = site;
  const ann = await member('Ann');
  async function reset(device) {
    const form = await (await visitor().get('/messages')).follow('Forgotten your password?');
    await form.submit('Send a link', { email: ann.email });
    const link = await smtp.linkTo(ann.email, 'Choose');
    return device.submit(link, 'Change password', { password: NEW_PASSWORD });
  }
  const phone = visitor();
  expect([(await reset(phone)).landedAt, await phone.name()]).toEqual(['/messages', 'Ann']);

  const { next } = await enrol(site, phone);
  for (const device of [phone, visitor()]) {
    const asked = await reset(device);
    expect([asked.landedAt, await device.name()]).toEqual([
      '/login/second-factor',
      device === phone ? 'Ann' : undefined,
    ]);
    expect((await asked.submit('Log in', { code: next() })).landedAt).toBe('/messages');
  }
});

test('a sensitive change needs a recent full login, ends other sessions and sends a notice', async () => {
  const { smtp, member, visitor, travel } = await withMail();
  const [ann, other] = [await member('Ann'), visitor()];
  await other.logIn('ann', PASSWORD, { rememberMe: 'on' });
  const form = await ann.get('/preferences/password');
  const fields = { currentPassword: PASSWORD, password: NEW_PASSWORD };
  travel(16 * MINUTE);
  const again = await form.submit('Change password', fields);
  expect([again.status, again.texts('h1')]).toEqual([403, ['Log in again']]);

  await (await again.submit('Log in', { password: PASSWORD })).submit('Change password', fields);
  expect([await ann.name(), await other.name()]).toEqual(['Ann', undefined]);
  await smtp.mailTo(ann.email, 'password was changed');
});

test('without mail, an address changes at once and an administrator copies a reset link', async () => {
  const { member, guest } = await startForum();
  const root = await member('Root', 'ADMIN');
  await guest.register('Ann');
  await guest.startThread();
  expect(
    (await guest.submit('/preferences/address', 'Change address', { email: 'new@example.org' }))
      .text,
  ).toContain('new@example.org');
  expect((await guest.get('/forgotten')).text).toContain('Ask an administrator');

  const link = (await root.submit('/admin/members/2', 'Make a reset link')).field('resetLink');
  expect((await root.get('/admin/members/2')).field('resetLink')).toBeUndefined();
  await guest.submit(link.replace(/^.*(?=\/reset)/, ''), 'Change password', {
    password: NEW_PASSWORD,
  });
  expect((await guest.logIn('new@example.org', NEW_PASSWORD)).landedAt).toBe('/');
});
