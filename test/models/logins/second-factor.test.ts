import jsQR from 'jsqr';
import { URI } from 'otpauth';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { MINUTE } from '../../../src/base/time.js';
import { unsubscribeUrl } from '../../../src/mail/outbox/subscriptions.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { enrol } from '../../support/authenticators.js';
import { stoa } from '../../support/command.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

async function enrolled(env) {
  const site = await startForum(env);
  const ann = await site.member('Ann');
  const passes = async (code, visitor = site.visitor()) =>
    (await (await visitor.logIn('ann')).submit('Log in', { code })).landedAt === '/';
  return { ...site, ...(await enrol(site, ann)), ann, passes };
}

test('the QR code sets up an app, and stays the same after a mistyped code', async () => {
  const { member, db } = await startForum();
  const form = await (await member('Zoë')).get('/preferences/second-factor');
  const svg = Buffer.from(form.$('.qr-code').attr('src').split(',')[1], 'base64');
  const pixels = await sharp(svg).resize(440).ensureAlpha().raw().toBuffer();
  const totp = URI.parse(jsQR(new Uint8ClampedArray(pixels), 440, 440).data);
  expect([totp.issuer, totp.label]).toEqual(['Stoa', 'zoë']);

  const retry = await form.submit('Turn on', { code: '12345' });
  expect(JSON.stringify(await db.session.findMany())).not.toContain(totp.secret.base32);
  expect((await retry.submit('Turn on', { code: totp.generate() })).message).toContain('is on');
  expect((await db.secondFactor.findFirst()).secret).not.toContain(totp.secret.base32);
});

test('neither an app’s code nor a recovery code is good twice', async () => {
  const { ann, next, recoveryCodes, passes } = await enrolled();
  for (const code of [next(), recoveryCodes[0].toUpperCase()])
    expect([await passes(code), await passes(code)]).toEqual([true, false]);
  const page = await ann.get('/preferences/second-factor');
  expect(page.text).toContain('9 recovery codes left');
  const [renewed] = (await page.submit('Make new recovery codes'))
    .texts('.recovery-codes')[0]
    .split(' ');
  expect([await passes(recoveryCodes[1]), await passes(renewed)]).toEqual([false, true]);
});

test('guessing at the second factor is slowed, however often the password is given again', async () => {
  const { next, passes, visitor, travel } = await enrolled({ RATE_LIMITS: 'on' });
  for (let n = 0; n < 5; n++) await passes('000000');
  const form = await visitor().logIn('ann');
  expect((await form.submit('Log in', { code: next() })).status).toBe(429);
  travel(10 * MINUTE);
  expect((await form.submit('Log in', { code: next() })).message).toContain('took too long');
  expect(await passes(next())).toBe(true);
});

test('an owner requires it for a role, and so for the roles that inherit from it', async () => {
  const site = await startForum();
  const [root, ann] = [await site.member('Root', 'ADMIN'), await site.member('Ann')];
  await root.submit('/admin/logins', 'Save', { secondFactorRoleIds: ROLE.MODERATOR });
  expect((await root.post('/admin/logins')).status).toBe(403);
  await enrol(site, root);
  expect((await root.get('/admin')).status).toBe(200);
  expect((await root.post('/preferences/second-factor/deletion')).message).toContain('requires');
  expect((await ann.get('/')).landedAt).toBeUndefined();
});

test.each([
  ['its member', ({ ann }) => ann.submit('/preferences/second-factor', 'Turn off')],
  [
    'an administrator',
    async ({ member }) =>
      (await member('Root', 'ADMIN')).submit(
        '/admin/members/1',
        'Turn off their two-factor authentication',
      ),
  ],
  [
    'the shell',
    ({ env }) =>
      stoa(
        ['user', 'reset-password', 'ann', '--second-factor', '--password-stdin'],
        env,
        'quiet harbour lantern',
      ),
  ],
])('%s can turn it off', async (_who, turnOff) => {
  const site = await enrolled();
  await turnOff(site);
  expect((await site.guest.logIn('ann')).landedAt).toBe('/');
});

test('under a new SECRET the app’s codes are explained, and recovery codes still work', async () => {
  const { env, next, recoveryCodes } = await enrolled();
  const form = await (
    await startForum({ ...env, SECRET: 'a different secret altogether' })
  ).guest.logIn('ann');
  expect((await form.submit('Log in', { code: next() })).message).toContain('SECRET has changed');
  expect((await form.submit('Log in', { code: recoveryCodes[0] })).landedAt).toBe('/');
});

test('a change of SECRET with OLD_SECRET keeps sessions, queued mail and unsubscribe links, and apps for good', async () => {
  const [OLD_SECRET, SECRET] = ['the first secret of all', 'a different secret altogether'];
  const smtp = Object.assign(await startSmtp(), { mode: 'down' });
  const { env, next, ann, stop, forum } = await enrolled({ ...smtp.env, SECRET: OLD_SECRET });
  const unsubscribe = /\/unsubscribe.*/.exec(unsubscribeUrl(forum, ann))[0];
  await stop();
  smtp.mode = 'up';
  const changed = await startForum({ ...env, SECRET, OLD_SECRET });
  ann.base = changed.url;
  expect(await ann.name()).toBe('Ann');
  expect((await changed.guest.get(unsubscribe)).status).toBe(200);
  changed.travel(3 * MINUTE);
  await smtp.mailTo(ann.email, 'factor authentication');

  const later = await startForum({ ...env, SECRET });
  later.travel(MINUTE);
  const form = await later.guest.logIn('ann');
  expect((await form.submit('Log in', { code: next() })).landedAt).toBe('/');
});

test('a start under a wrong SECRET or OLD_SECRET warns, and the right one still mends it', async () => {
  const [OLD_SECRET, SECRET] = ['the first secret of all', 'a different secret altogether'];
  const { env, stop } = await enrolled({ SECRET: OLD_SECRET });
  await stop();
  const warned = [];
  for (const secrets of [
    { SECRET: OLD_SECRET },
    { SECRET },
    { SECRET, OLD_SECRET: 'the frist secret of all' },
    { SECRET, OLD_SECRET },
    { SECRET },
  ]) {
    const { logs, stop } = await startForum({ ...env, ...secrets });
    warned.push(logs.some(({ msg }) => msg?.includes('OLD_SECRET')));
    await stop();
  }
  expect(warned).toEqual([false, true, true, false, false]);
});

test('a required second factor waits for the address to be confirmed, whose link outlives a new password', async () => {
  const smtp = await startSmtp();
  const site = await startForum(smtp.env);
  const { forum } = site;
  const guest = await site.member('Cat');
  await forum.db.write((tx) => tx.member.updateMany({ data: { emailConfirmed: false } }));
  await guest.submit('/preferences/security', 'Send the link again');
  await guest.submit('/preferences/password', 'Change password', {
    currentPassword: PASSWORD,
    password: 'another long phrase',
  });
  await forum.db.write((tx) => storeSettings(tx, { secondFactorRoleIds: [ROLE.USER] }));
  const waiting = await guest.get('/');
  expect([waiting.message, waiting.offers('Send the link again')]).toEqual([
    'Confirm your e-mail address first.',
    true,
  ]);
  const link = await guest.get(await smtp.linkTo('cat@example.org', 'Confirm'));
  await link.submit(link.texts('main button')[0]);
  expect((await enrol(site, guest)).recoveryCodes).toHaveLength(10);
});
