import sharp from 'sharp';
import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { solutionOf } from '../../../src/models/logins/captcha.js';
import { addressKey, recordFailure } from '../../../src/models/logins/throttle.js';
import { softwarePasskey } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

async function guarded(env = {}) {
  const site = await startForum({ RATE_LIMITS: 'on', TRUST_PROXY: 'loopback', ...env });
  let addresses = 0;
  const stranger = () => site.visitor({ 'X-Forwarded-For': `192.0.2.${++addresses}` });
  const solved = (page) => ({
    captcha: solutionOf(site.forum, page.field('challenge')).toLowerCase(),
  });
  async function failFiveTimes(name) {
    for (let n = 1; n < 5; n++)
      expect((await stranger().logIn(name, 'wrong')).field('challenge')).toBeUndefined();
    return stranger().logIn(name, 'wrong');
  }
  return { ...site, ann: await site.member('Ann'), stranger, solved, failFiveTimes };
}

test('after five failures for a name, known or not, a CAPTCHA is asked for and is good once', async () => {
  const { forum, failFiveTimes, solved, stranger } = await guarded();
  const [page, unknown] = [await failFiveTimes('ann'), await failFiveTimes('nobody')];
  expect(page.text).toBe(unknown.text);
  const source = page.$('img.captcha').attr('src');
  expect(
    (await sharp((await page.visitor.get(source)).bytes).stats()).channels[0].stdev,
  ).toBeGreaterThan(30);
  expect([...forum.cache.keys()].filter((key) => key.startsWith('captcha'))).toHaveLength(1);
  expect((await stranger().get(source)).status).toBe(404);

  for (const answer of [{}, { captcha: 'WRONG1' }, solved(page)]) {
    expect(
      (await page.submit('Log in', { password: PASSWORD, ...answer })).error('captcha'),
    ).not.toBe('');
  }
  const fresh = await page.submit('Log in', { password: PASSWORD });
  expect((await fresh.submit('Log in', { password: PASSWORD, ...solved(fresh) })).landedAt).toBe(
    '/',
  );
});

test('failures are counted by address too, for each visitor behind the proxy, and a burst is counted in full', async () => {
  const { stranger, db } = await guarded();
  const guesser = stranger();
  const form = await guesser.get('/login');
  await Promise.all(
    Array.from({ length: 12 }, (_, n) =>
      form.submit('Log in', { username: `name${n}`, password: 'wrong' }),
    ),
  );
  expect(await db.auditEntry.count({ where: { action: 'login.failed' } })).toBe(5);
  expect((await guesser.get('/login')).field('challenge')).toBeDefined();
  expect((await stranger().get('/login')).field('challenge')).toBeUndefined();
});

test('the ways round the CAPTCHA are the stated wait and the mailed code', async () => {
  const smtp = await startSmtp();
  const { failFiveTimes, travel, ann } = await guarded(smtp.env);
  const page = await failFiveTimes('ann');
  expect(page.text).toContain('Wait 5 minutes');
  const form = await (
    await page.follow('Or log in with a mailed code.')
  ).submit('Send code', { recipient: ann.email });
  expect((await form.submit('Log in', { code: await smtp.codeFor(ann.email) })).landedAt).toBe('/');

  const other = await failFiveTimes(ann.email);
  travel(5 * MINUTE);
  expect((await other.submit('Log in', { password: PASSWORD })).landedAt).toBe('/');
});

test('further failures slow down, but not a browser that has logged in to the account before', async () => {
  const { ann, failFiveTimes, solved, member, travel } = await guarded();
  const bob = await member('Bob');
  for (const known of [ann, bob]) await known.submit('/', 'Log out');
  let page = await failFiveTimes('ann');
  for (let n = 6; n <= 14; n++) {
    travel(MINUTE);
    page = await page.submit('Log in', { password: 'wrong', ...solved(page) });
  }
  const slowed = await page.submit('Log in', { password: PASSWORD, ...solved(page) });
  expect([slowed.status, slowed.headers.has('Retry-After')]).toEqual([429, true]);
  expect((await bob.logIn('ann')).status).toBe(429);
  expect((await ann.logIn('ann')).landedAt).toBe('/');
});

test('an owner can require the CAPTCHA at registration', async () => {
  const { member, guest, solved } = await guarded();
  await (
    await member('Root', 'ADMIN')
  ).submit('/admin/logins', 'Save', { registrationCaptcha: 'on' });
  const form = await guest.get('/register');
  expect((await guest.get(form.$('img.captcha').attr('src'))).status).toBe(200);
  const page = await guest.register('Bob', { captcha: 'WRONG1' });
  expect([page.status, page.field('email')]).toEqual([422, 'bob@example.org']);
  expect(
    (await page.submit('Register', { password: PASSWORD, ...solved(page) })).message,
  ).toContain('Welcome');
});

test('a stranger on the same address cannot use up a known browser’s codes, links or passkey tries', async () => {
  const smtp = await startSmtp();
  const { forum, member, guest, viewerOf } = await startForum({ RATE_LIMITS: 'on', ...smtp.env });
  const ann = await member('Ann');
  const passkey = softwarePasskey(forum.config.origin);
  await passkey.register(ann);
  await ann.post('/logout');
  for (const [path, fields] of [
    ['/forgotten', { email: ann.email }],
    ['/login/code', { recipient: ann.email }],
  ]) {
    for (let n = 0; n < 3; n++) await guest.post(path, fields);
    expect([
      (await guest.post(path, fields)).status,
      (await ann.post(path, fields)).status,
    ]).toEqual([429, 200]);
  }
  const stranger = { ...(await viewerOf(ann)), address: '127.0.0.1' };
  for (let n = 0; n < 12; n++)
    await recordFailure(forum, stranger, { keys: [addressKey(stranger)], detail: 'password' });
  expect((await guest.logIn('ann')).message).toMatch(/Try again in \d+ seconds/);
  expect((await ann.get('/login')).$('img.captcha')).toHaveLength(0);
  await passkey.logIn(ann);
  expect(await ann.name()).toBe('Ann');
});

test('a reset ends the throttle for that account, and forgives no guess at another', async () => {
  const smtp = await startSmtp();
  const { ann, visitor, db } = await guarded(smtp.env);
  const atHome = () => visitor({ 'X-Forwarded-For': '198.51.100.1' });
  for (const name of ['ann', 'ann', 'ann', ann.email, 'bob']) await atHome().logIn(name, 'wrong');
  for (let n = 0; n < 5; n++) await ann.logIn('ann', 'wrong');
  for (const each of [ann, atHome()]) expect((await each.logIn('ann')).status).toBe(422);

  const [phone, password] = [atHome(), 'another fine password'];
  await phone.submit('/forgotten', 'Send a link', { email: ann.email });
  await phone.submit(await smtp.linkTo(ann.email), 'Change password', { password });
  for (const each of [ann, atHome()]) expect((await each.logIn('ann', password)).status).toBe(200);
  expect(await db.failure.findFirst({ where: { key: 'address:198.51.100.1' } })).toMatchObject({
    count: 1,
  });
});
