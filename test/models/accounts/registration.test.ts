import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

const ADDRESS = 'ann@example.org';
const ANN = { email: ADDRESS, displayName: 'Ann', password: PASSWORD };
const STRANGERS = 'the stranger knows this';

async function withMail(variables) {
  const smtp = await startSmtp();
  const site = await startForum({ ...smtp.env, ...variables });
  const opens = async (email, password) =>
    (await site.visitor().logIn(email, password)).status === 200;
  return { ...site, smtp, opens, root: await site.member('Root', 'ADMIN') };
}

test('there is no account until the confirmation, which logs in and leads to the wanted page', async () => {
  const { root, guest, visitor, smtp, db, opens } = await withMail({
    BASE_URL: 'http://127.0.0.1:{port}/forum',
  });
  const thread = await root.startThread();
  const form = await (await guest.get(thread.path)).follow('Register');
  expect((await form.submit('Register', ANN)).text).toContain(`on its way to ${ADDRESS}`);
  const link = await smtp.linkTo(ADDRESS);
  expect((await visitor().get(link)).status).toBe(200);
  expect([await db.member.count(), await guest.name()]).toEqual([1, undefined]);
  expect((await guest.logIn(ADDRESS)).text).toContain('To finish registering');

  const page = await guest.submit(link, 'Confirm');
  expect([page.landedAt, page.message]).toEqual([`/forum${thread.path}`, 'Welcome, Ann.']);
  expect((await guest.reply(thread, 'Hello')).posts).toContain('Hello');
  expect([await opens(ADDRESS), (await visitor().get(link)).status]).toEqual([true, 410]);
});

test('another device is logged in too, with the password that is typed there', async () => {
  const { guest, visitor, smtp, opens } = await withMail();
  await guest.submit('/register?next=/tags', 'Register', ANN);
  const phone = visitor();
  const form = await phone.get(await smtp.linkTo(ADDRESS));
  expect((await form.submit('Confirm', { password: 'password' })).status).toBe(422);
  const page = await form.submit('Confirm', { password: PASSWORD });
  expect([page.landedAt, await phone.name(), await guest.name()]).toEqual([
    '/tags',
    'Ann',
    undefined,
  ]);
  expect(await opens(ADDRESS)).toBe(true);
});

test('whoever registers another person’s address gets nothing by it', async () => {
  const { visitor, smtp, opens } = await withMail();
  const [stranger, ann, bob] = [visitor(), visitor(), visitor()];
  await stranger.register('Thief', { email: ADDRESS, password: STRANGERS });
  const strangersLink = await smtp.linkTo(ADDRESS);
  await ann.register('Ann');
  const ownLink = await smtp.linkTo(ADDRESS);
  await ann.submit(strangersLink, 'Confirm');
  expect([await ann.name(), await opens(ADDRESS), await opens(ADDRESS, STRANGERS)]).toEqual([
    'Ann',
    true,
    false,
  ]);
  expect((await visitor().get(ownLink)).status).toBe(410);

  await stranger.register('Bob', { password: STRANGERS });
  const page = await bob.submit(await smtp.linkTo('bob@example.org'), 'Confirm');
  expect(page.message).toContain('no password yet');
  expect([await bob.name(), await stranger.name(), await opens('bob', STRANGERS)]).toEqual([
    'Bob',
    undefined,
    false,
  ]);
});

test('a member’s address gets the same pages as a new one, and only its mail differs', async () => {
  const { root, visitor, smtp, opens } = await withMail();
  const pagesFor = async (email) => {
    const page = await visitor().register('Ann', { email, password: STRANGERS });
    return [page, await page.submit('Send the link again')].map(({ status, landedAt, text }) => [
      status,
      landedAt,
      text.replaceAll(email, ''),
    ]);
  };
  expect(await pagesFor(root.email)).toEqual(await pagesFor(ADDRESS));
  const { text } = await smtp.mailTo(root.email, 'already have an account');
  expect([text.includes('/login'), text.includes('token=')]).toEqual([true, false]);
  expect([await opens(root.email), await opens(root.email, STRANGERS)]).toEqual([true, false]);
});

test('a mistyped address is corrected, and the link is then sent again to the right one', async () => {
  const { guest, smtp, travel, db } = await withMail();
  const sent = await guest.register('Ann', { email: 'typo@example.org' });
  const corrected = await sent.submit('Change address', { email: ADDRESS });
  const first = await smtp.linkTo(ADDRESS);
  expect((await corrected.submit('Send the link again')).message).toContain(ADDRESS);
  await smtp.linkTo(ADDRESS);
  const mistyped = await smtp.linkTo('typo@example.org');
  expect([(await guest.get(mistyped)).status, (await guest.get(first)).status]).toEqual([410, 200]);

  travel(DAY);
  expect([(await guest.get(first)).status, await db.member.count()]).toEqual([410, 1]);
});

test('staff see an applicant only after the confirmation, and the applicant is told of the approval', async () => {
  const { root, guest, smtp, opens } = await withMail();
  await root.submit('/admin/settings', 'Save', { registration: 'approved' });
  await guest.register('Ann');
  expect((await root.get('/moderation/applicants')).offers('Approve')).toBe(false);
  const page = await guest.submit(await smtp.linkTo(ADDRESS), 'Confirm');
  expect([page.message, await guest.name()]).toEqual([
    expect.stringContaining('approved'),
    undefined,
  ]);
  await root.submit('/moderation/applicants', 'Approve');
  expect((await smtp.mailTo(ADDRESS, 'approved')).text).toContain('/login');
  expect(await opens(ADDRESS)).toBe(true);
});

test('an invitation is spent at the confirmation, on any device, and a mailed one needs none', async () => {
  const { root, visitor, smtp, script } = await withMail();
  await root.submit('/admin/settings', 'Save', { registration: 'closed' });
  const api = await script(root);
  const pathIn = (text) => /\/register\?invitation=\S+/.exec(text)[0];
  const path = pathIn((await api.post('/invitations', {})).json.url);
  const [phone, late, kim] = [visitor(), visitor(), visitor()];
  await visitor().submit(path, 'Register', ANN);
  await late.submit(path, 'Register', { ...ANN, email: 'late@example.org' });
  await phone.submit(await smtp.linkTo(ADDRESS), 'Confirm', { password: PASSWORD });
  const refused = await late.submit(await smtp.linkTo('late@example.org'), 'Confirm');
  expect([await phone.name(), refused.status]).toEqual(['Ann', 403]);

  await api.post('/invitations', { emails: ['kim@example.org'] });
  await kim.submit(pathIn((await smtp.mailTo('kim@example.org')).text), 'Register', {
    displayName: 'Kim',
    password: PASSWORD,
  });
  expect(await kim.name()).toBe('Kim');
});
