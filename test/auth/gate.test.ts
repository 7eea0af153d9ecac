import { expect, test } from 'vitest';
import { ROLE } from '../../src/access/permissions.js';
import { storeSettings } from '../../src/models/site/site.js';
import { enrol, softwarePasskey } from '../support/authenticators.js';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';
import { startSmtp } from '../support/smtp.js';
import { startTwilio } from '../support/twilio.js';
import { PASSWORD } from '../support/visitor.js';

const PHONE = '+447400123456';
const GOOD = {
  disabled: false,
  pending: false,
  suspendedUntil: null,
  expiresAt: null,
  passwordExpired: false,
};
const BARS = [
  [{ disabled: true }, 'has been disabled'],
  [{ pending: true }, 'waiting for the staff'],
  [{ suspendedUntil: new Date('2999-01-01'), suspensionReason: 'Rude' }, 'Reason: Rude'],
  [{ expiresAt: new Date(0) }, 'has expired'],
];

/** Ann can log in by every method. */
async function everyMethod() {
  const [smtp, twilio, provider] = [await startSmtp(), await startTwilio(), await startProvider()];
  const site = await startForum({
    ...smtp.env,
    ...twilio.env,
    ...provider.env,
    LOG_LEVEL: 'trace',
  });
  const ann = await site.member('Ann');
  const passkey = softwarePasskey(site.forum.config.origin);
  await twilio.addPhone(ann, PHONE);
  await passkey.register(ann);
  await viaProvider(ann, 'ann', '/preferences/security', 'Link Town ID');

  const secrets = [PASSWORD];
  const noted = (secret) => (secrets.push(secret), secret);
  const byCode = (recipient, receiver) => async (visitor) => {
    const form = await visitor.submit('/login/code', 'Send code', { recipient });
    return form.submit('Log in', { code: noted(await receiver.codeFor(recipient)) });
  };
  const methods = {
    password: (visitor) => visitor.logIn('ann'),
    'mailed code': byCode(ann.email, smtp),
    'texted code': byCode(PHONE, twilio),
    passkey: (visitor) => passkey.logIn(visitor),
    'single sign-on': (visitor) => viaProvider(visitor, 'ann'),
    async 'reset link'(visitor) {
      await visitor.submit('/forgotten', 'Send a link', { email: ann.email });
      const link = await smtp.linkTo(ann.email, 'Choose');
      noted(link.split('=')[1]);
      return visitor.submit(link, 'Change password', { password: PASSWORD });
    },
  };
  const setState = (state) =>
    site.forum.db.write((tx) =>
      tx.member.update({ where: { id: ann.id }, data: { ...GOOD, ...state } }),
    );
  const requireFactor = () =>
    site.forum.db.write((tx) => storeSettings(tx, { secondFactorRoleIds: [ROLE.USER] }));
  return { site, ann, methods, secrets, setState, requireFactor };
}

test('every method meets every account state and a required second factor at the same gate', async () => {
  const { site, ann, methods, secrets, setState, requireFactor } = await everyMethod();
  const logins = () => site.db.auditEntry.count({ where: { action: 'login' } });
  const sessionOf = async (visitor) =>
    (await visitor.jar.getCookies(site.url)).find(({ key }) => key === 'stoa.session').value;
  const heading = async (visitor) => (await visitor.get('/threads/new')).texts('h1')[0];

  async function withEachMethod(state, check) {
    for (const [name, logIn] of Object.entries(methods)) {
      await setState(state);
      const visitor = site.visitor();
      await visitor.get('/login');
      const before = { session: await sessionOf(visitor), logins: await logins() };
      await check(await logIn(visitor), visitor, name);
      const isIn = (await visitor.name()) === 'Ann';
      expect(
        [(await sessionOf(visitor)) !== before.session, (await logins()) - before.logins],
        name,
      ).toEqual([isIn, Number(isIn)]);
    }
  }

  /** A remembered browser comes back after the account has changed. */
  async function remembered(change, code) {
    await setState({});
    const visitor = site.visitor();
    const page = await visitor.logIn('ann', PASSWORD, { rememberMe: 'on' });
    if (code) await page.submit('Log in', { code });
    await visitor.restart();
    await change();
    return heading(visitor);
  }

  await withEachMethod({}, async (_page, visitor, name) =>
    expect(await heading(visitor), name).toBe('New thread'),
  );
  expect(await remembered(() => {})).toBe('New thread');

  for (const [state, reason] of BARS) {
    await withEachMethod(state, async (page, visitor, name) =>
      expect([page.status, page.message, await heading(visitor)], name).toEqual([
        403,
        expect.stringContaining(reason),
        'Log in',
      ]),
    );
    expect(await remembered(() => setState(state))).toBe('Log in');
  }

  await withEachMethod({ passwordExpired: true }, async (_page, visitor, name) =>
    expect(await heading(visitor), name).toBe(
      name === 'reset link' ? 'New thread' : 'Change your password',
    ),
  );
  expect(await remembered(() => setState({ passwordExpired: true }))).toBe('Log in again');

  expect(await remembered(requireFactor)).toBe('Log in again');
  await withEachMethod({}, async (_page, visitor, name) =>
    expect(await heading(visitor), name).toBe('Set up two-factor authentication'),
  );

  await ann.logIn('ann');
  const factor = await enrol(site, ann);
  await withEachMethod({}, async (page, visitor, name) => {
    expect([page.texts('h1')[0], await heading(visitor)], name).toEqual([
      'Enter your two-factor code',
      'Log in',
    ]);
    expect((await page.submit('Log in', { code: 'wrong' })).status, name).toBe(422);
    await page.submit('Log in', { code: factor.next() });
    expect(await heading(visitor), name).toBe('New thread');
  });
  expect(await remembered(() => {}, factor.next())).toBe('New thread');

  const halfway = await site.visitor().logIn('ann');
  await setState({ disabled: true });
  expect((await halfway.submit('Log in', { code: factor.next() })).message).toContain('disabled');

  const written = JSON.stringify([site.logs, await site.db.auditEntry.findMany()], (key, value) =>
    /^(id|time|pid|durationMs)$/.test(key) ? undefined : value,
  );
  expect(
    [...secrets, ...factor.recoveryCodes].filter((secret) => written.includes(secret)),
  ).toEqual([]);
}, 600_000);

test('a method that is not configured does not appear, and its routes are a 404', async () => {
  const { guest } = await startForum();
  expect((await guest.get('/login')).text).not.toMatch(/with a code|sign-on/);
  expect([
    (await guest.get('/login/code')).status,
    (await guest.post('/login/sso')).status,
  ]).toEqual([404, 404]);
});
