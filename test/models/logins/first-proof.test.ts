import { expect, test } from 'vitest';
import { enrol, softwarePasskey } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

const ADDRESS = 'ann@example.org';
const NEW_PASSWORD = 'another fine password';

/** `first` holds an account with Ann's address, never confirmed, as in a forum that had no mail. */
async function registered() {
  const smtp = await startSmtp();
  const site = await startForum(smtp.env);
  const [first, other] = [await site.member('Ann'), site.visitor()];
  await site.forum.db.write((tx) => tx.member.updateMany({ data: { emailConfirmed: false } }));
  await first.submit('/preferences/security', 'Send the link again');
  const link = await smtp.linkTo(ADDRESS);
  const byCode = async (visitor) => {
    const form = await visitor.submit('/login/code', 'Send code', { recipient: ADDRESS });
    return form.submit('Log in', { code: await smtp.codeFor(ADDRESS) });
  };
  const state = async () => ({
    session: (await first.name()) === 'Ann',
    password: (await site.visitor().logIn('ann')).status === 200,
    confirmed: (await site.db.member.findUnique({ where: { handle: 'ann' } })).emailConfirmed,
  });
  return { ...site, smtp, first, other, link, byCode, state };
}

const TAKEN_OVER = { session: false, password: false, confirmed: true };
const KEPT = { session: true, password: true, confirmed: true };

test('the owner of an address who logs in by code shuts out whoever registered it', async () => {
  const { first, other, byCode, state, script, smtp } = await registered();
  const app = await (await script()).as('ann');
  await first.submit('/preferences/address', 'Change address', { email: 'thief@example.org' });
  const wayBack = await smtp.linkTo('thief@example.org');
  await byCode(other);
  expect([await state(), await app.standing(), (await first.get(wayBack)).status]).toEqual([
    TAKEN_OVER,
    'token_invalid',
    410,
  ]);
  await other.startThread();
  await other.submit('/preferences/password', 'Change password', { password: NEW_PASSWORD });
  expect((await first.logIn('ann', NEW_PASSWORD)).status).toBe(200);
});

test('a code or the link, used in the session that registered, only confirms', async () => {
  const byLink = await registered();
  await byLink.first.submit(byLink.link, 'Confirm');
  const byCode = await registered();
  await byCode.byCode(byCode.first);
  expect([await byLink.state(), await byCode.state()]).toEqual([KEPT, KEPT]);
});

test('on another device the link asks for the password, and a wrong one does not spend it', async () => {
  const { other, link, state } = await registered();
  const form = await other.get(link);
  for (const currentPassword of ['', 'not the one'])
    expect((await form.submit('Confirm', { currentPassword })).error('currentPassword')).not.toBe(
      '',
    );
  expect((await state()).confirmed).toBe(false);
  await form.submit('Confirm', { currentPassword: PASSWORD });
  expect([await state(), await other.name()]).toEqual([KEPT, 'Ann']);
});

test('someone who does not know the password chooses a new one, which ends the old ways in', async () => {
  const { other, link, state } = await registered();
  const choose = (password) => other.submit(link, 'Confirm with a new password', { password });
  expect((await choose('password')).error('password')).toContain('too common');
  await choose(NEW_PASSWORD);
  expect(await state()).toEqual(TAKEN_OVER);
  expect((await other.logIn('ann', NEW_PASSWORD)).status).toBe(200);
});

test('an unconfirmed account that moves to someone else’s address is taken over in the same way', async () => {
  const { first, other, smtp, state } = await registered();
  await first.submit('/preferences/address', 'Change address', { email: 'bob@example.org' });
  await other.submit(await smtp.linkTo('bob@example.org'), 'Confirm with a new password', {
    password: NEW_PASSWORD,
  });
  expect(await state()).toEqual(TAKEN_OVER);
  expect((await other.logIn('bob@example.org', NEW_PASSWORD)).status).toBe(200);
});

test('a mailed reset link also removes what was added before the forum had mail', async () => {
  const smtp = await startSmtp();
  const before = await startForum();
  await before.guest.register('Ann');
  const passkey = softwarePasskey(before.forum.config.origin);
  await passkey.register(before.guest);
  await enrol(before, before.guest);
  await before.stop();

  const { guest, db } = await startForum({ ...before.env, ...smtp.env });
  await guest.submit('/forgotten', 'Send a link', { email: ADDRESS });
  await guest.submit(await smtp.linkTo(ADDRESS), 'Change password', { password: NEW_PASSWORD });
  expect((await guest.logIn('ann', NEW_PASSWORD)).landedAt).toBe('/');
  expect(await db.passkey.count()).toBe(0);
});

test('registering the address takes the account, once it is confirmed', async () => {
  const { other, smtp, state, db } = await registered();
  await other.register('Ann Lee', { email: ADDRESS, password: NEW_PASSWORD });
  expect(await state()).toEqual({ ...KEPT, confirmed: false });
  const form = await other.get(await smtp.linkTo(ADDRESS));
  expect(form.text).toContain('@ann has this address');
  await form.submit('Confirm');
  expect([await other.name(), await db.member.count()]).toEqual(['Ann Lee', 1]);
  expect(await state()).toEqual(TAKEN_OVER);
  expect((await other.logIn(ADDRESS, NEW_PASSWORD)).status).toBe(200);
});

test('a confirmed account takes a new address only with its session or password, and is not given away', async () => {
  const smtp = await startSmtp();
  const { member, guest, db } = await startForum(smtp.env);
  const kim = await member('Kim');
  await kim.submit('/preferences/address', 'Change address', { email: ADDRESS });
  const form = await guest.get(await smtp.linkTo(ADDRESS));
  expect(form.offers('Confirm with a new password')).toBe(false);
  const token = form.field('token');
  expect((await guest.post('/confirm', { token, password: NEW_PASSWORD })).status).toBe(422);
  expect(await db.member.count({ where: { email: ADDRESS } })).toBe(0);
  await form.submit('Confirm', { currentPassword: PASSWORD });
  expect(await db.member.count({ where: { email: ADDRESS } })).toBe(1);
});
