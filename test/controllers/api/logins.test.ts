import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test, vi } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { sign } from '../../../src/base/digest.js';
import { DAY, HOUR, MINUTE } from '../../../src/base/time.js';
import { sweep } from '../../../src/models/sweeping.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { enrol } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { PASSWORD, Visitor } from '../../support/visitor.js';

async function withAnn(variables) {
  const site = await startForum(variables);
  const ann = await site.member('Ann');
  const change = (data) =>
    site.forum.db.write((tx) => tx.member.update({ where: { id: ann.id }, data }));
  return { ...site, ann, change, api: await site.script() };
}

test('a login gives a token for 15 minutes, and a refresh token that rotates', async () => {
  const { api, ann, travel, logs } = await withAnn();
  const first = await api.as(' Ann@Example.org');
  expect(first.expiresIn).toBe(900);
  expect((await first.get('/me')).json).toMatchObject({
    id: ann.id,
    email: ann.email,
    handle: 'ann',
    displayName: 'Ann',
    roles: ['USER'],
    permissions: ['posts.write', 'posts.attach', 'messages.send', 'posts.report'],
  });
  travel(15 * MINUTE);
  const late = await first.get('/me');
  expect(late.outcome).toBe('token_expired');
  expect(late.headers.get('WWW-Authenticate')).toContain('error="invalid_token"');

  const { json: second } = await first.post('/refresh', { refreshToken: first.refreshToken });
  expect(await api.bearing(second.accessToken).standing()).toBe(200);
  expect((await api.post('/refresh', { refreshToken: first.refreshToken })).outcome).toBe(
    'token_invalid',
  );
  expect(await api.bearing(second.accessToken).standing()).toBe('token_invalid');
  expect((await api.post('/refresh', second)).outcome).toBe('token_invalid');
  expect(JSON.stringify(logs)).not.toContain(first.refreshToken.slice(0, 20));
});

test('a login lasts 14 days without a refresh and 90 in all, and the sweep spares it', async () => {
  const { api, travel, forum } = await withAnn();
  const idle = await api.as('ann');
  let { refreshToken } = await api.as('ann');
  const outcomes = [];
  for (let day = 13; day <= 91; day += 13) {
    travel(13 * DAY);
    await sweep(forum);
    const answer = await api.post('/refresh', { refreshToken });
    refreshToken = answer.json.refreshToken;
    outcomes.push(answer.outcome);
    if (day === 26)
      expect((await api.post('/refresh', { refreshToken: idle.refreshToken })).status).toBe(401);
  }
  expect(outcomes).toEqual([200, 200, 200, 200, 200, 200, 'token_invalid']);
});

test('only our own algorithm, key, issuer and audience are accepted', async () => {
  const { api, forum } = await withAnn();
  const claims = decodeJwt((await api.as('ann')).accessToken);
  const ourKey = Buffer.from(sign(forum.config.secret, 'access tokens'), 'base64url');
  const signed = (changes, alg = 'HS256', key = ourKey) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg, typ: 'at+jwt' }).sign(key);
  expect(await api.bearing(await signed({})).standing()).toBe(200);
  for (const token of [
    new UnsecuredJWT(claims).encode(),
    await signed({}, 'HS512'),
    await signed({}, 'HS256', Buffer.alloc(32)),
    await signed({ iss: 'https://example.org/' }),
    await signed({ aud: 'other' }),
    await signed({ exp: undefined }),
    await signed({ sub: '2' }),
    '',
  ]) {
    expect(await api.bearing(token).standing()).toBe('token_invalid');
  }
});

test('logging out, or ending the device, ends that login alone; a new password ends everything', async () => {
  const { api, ann, script } = await withAnn();
  const [one, two, three, personal] = [
    await api.as('ann'),
    await api.as('ann'),
    await api.as('ann'),
    await script(ann),
  ];
  const standings = () =>
    Promise.all([one, two, three, personal].map(async (each) => (await each.standing()) === 200));
  expect((await one.post('/logout')).status).toBe(204);
  expect((await personal.post('/logout')).status).toBe(409);
  expect((await ann.get('/preferences/devices')).text).toContain('A script or an app');
  await ann.submit('/preferences/devices', 'End');
  expect(await standings()).toEqual([false, true, false, true]);
  await ann.submit('/preferences/password', 'Change password', {
    currentPassword: PASSWORD,
    password: 'another long phrase',
  });
  expect(await standings()).toEqual([false, false, false, false]);
  expect((await api.post('/refresh', { refreshToken: two.refreshToken })).status).toBe(401);
});

test.each([
  ['account_disabled', { disabled: true }],
  ['account_locked', { suspendedUntil: new Date('2999-01-01'), suspensionReason: 'Rude' }],
  ['account_expired', { expiresAt: new Date('2020-01-01') }],
  ['account_unapproved', { pending: true }],
  ['password_expired', { passwordExpired: true }],
])(
  'every kind of credential is refused at once with %s, which a wrong password does not learn',
  async (code, state) => {
    const { api, ann, script, change } = await withAnn();
    const [login, personal] = [await api.as('ann'), await script(ann)];
    await change(state);
    expect([
      (await api.logIn('ann')).outcome,
      (await api.post('/refresh', { refreshToken: login.refreshToken })).outcome,
      ...(await Promise.all([login, personal, api.basic('ann')].map((each) => each.standing()))),
    ]).toEqual(Array(5).fill(code));
    expect((await api.logIn('ann', { password: 'wrong' })).outcome).toBe('bad_credentials');
  },
);

test('a second factor is a field of the login, and rules out Basic', async () => {
  const site = await withAnn();
  const { api, ann, forum } = site;
  await forum.db.write((tx) => storeSettings(tx, { secondFactorRoleIds: [ROLE.USER] }));
  expect((await api.logIn('ann')).outcome).toBe('second_factor_setup_required');
  const { next, recoveryCodes } = await enrol(site, ann);
  const code = next();
  const outcomes = [];
  for (const given of [undefined, '000000', code, code, recoveryCodes[0]])
    outcomes.push((await api.logIn('ann', { code: given })).outcome);
  expect(outcomes).toEqual([
    'second_factor_required',
    'bad_second_factor',
    200,
    'bad_second_factor',
    200,
  ]);
  expect(await api.basic('ann').standing()).toBe('second_factor_required');
});

test('where the form would show a CAPTCHA, scripts wait a minute, and tokens go on working', async () => {
  const { api, travel, guest } = await withAnn({ RATE_LIMITS: 'on' });
  const login = await api.as('ann');
  for (let n = 0; n < 3; n++)
    expect(await api.basic('ann', 'wrong').standing()).toBe('bad_credentials');
  for (let n = 0; n < 2; n++) await api.logIn('ann', { password: 'wrong' });
  const refused = await api.logIn('ann');
  expect(refused.outcome).toBe('too_many_requests');
  expect(Number(refused.headers.get('Retry-After'))).toBeLessThanOrEqual(60);
  expect(await api.basic('ann').standing()).toBe('too_many_requests');
  expect((await guest.get('/login')).$('img.captcha')).toHaveLength(1);
  expect(await login.standing()).toBe(200);
  travel(MINUTE);
  expect(await api.basic('ann').standing()).toBe(200);
});

test('Basic takes colons and any script, works on the API alone, and not from another site', async () => {
  const { api, guest } = await withAnn();
  const password = 'grüne: Äpfel: überall';
  await guest.register('Bob', { password });
  const bob = api.basic('bob', password);
  expect(await bob.standing()).toBe(200);
  expect((await api.get('/me', { Authorization: `Basic ${btoa(`bob:${password}`)}` })).status).toBe(
    200,
  );
  expect((await new Visitor(api.url, bob.headers).get('/preferences')).landedAt).toContain(
    '/login',
  );
  expect(
    (await bob.send('DELETE', '/me/icon', undefined, { Origin: 'https://example.org' })).status,
  ).toBe(403);
});

test('cookies count for nothing, and none is set', async () => {
  const { api, ann } = await withAnn();
  const answer = await ann.get('/api/v1/me');
  expect(answer.status).toBe(401);
  expect(answer.headers.get('WWW-Authenticate')).toMatch(/^Bearer .*, Basic /);
  expect((await api.logIn('ann')).headers.getSetCookie()).toEqual([]);
});

test('a personal token is shown once, stored hashed, notes its use, and can be read-only, expire or be revoked', async () => {
  const { api, ann, db, travel } = await withAnn();
  const make = async (fields) =>
    (await ann.submit('/preferences/tokens/new', 'Make the token', fields)).texts('.secret')[0];
  const secret = await make({ name: 'Reader', days: '7' });
  const [reader, writer] = [
    api.bearing(secret),
    api.bearing(await make({ name: 'Writer', access: 'write', days: '' })),
  ];
  expect((await ann.get('/preferences/tokens')).html).not.toContain('stoa_');
  expect(
    JSON.stringify([await db.personalToken.findMany(), await db.session.findMany()]),
  ).not.toContain(secret.slice(5));

  expect(await reader.standing()).toBe(200);
  expect((await reader.send('PATCH', '/me', { displayName: 'Anna' })).outcome).toBe(
    'read_only_token',
  );
  await vi.waitFor(async () =>
    expect((await ann.get('/preferences/tokens')).texts('.rows li')).toEqual([
      'Writer Read and write Not used yet Never expires Revoke',
      expect.stringContaining('Reader Read only Last used now Expires'),
    ]),
  );
  expect((await writer.send('PATCH', '/me', { displayName: 'Anna' })).json.displayName).toBe(
    'Anna',
  );
  await ann.submit('/preferences/tokens', 'Revoke');
  expect(await writer.standing()).toBe('token_invalid');

  travel(HOUR);
  expect((await ann.get('/preferences/tokens/new')).landedAt).toContain('/login?again');
  travel(7 * DAY);
  expect(await reader.standing()).toBe('token_expired');
});

test('a refresh token ends its own login, after the access token has expired', async () => {
  const { member, script, travel } = await startForum();
  await member('Ann');
  const guest = await script();
  const [app, other] = [await guest.as('ann'), await guest.as('ann')];
  travel(16 * MINUTE);
  const logOut = async (caller, body) => (await caller.post('/logout', body)).outcome;
  const { refreshToken } = app;
  expect([
    await logOut(app),
    await logOut(guest, { refreshToken: 'wrong' }),
    await logOut(app, { refreshToken }),
    (await guest.post('/refresh', { refreshToken })).outcome,
    await logOut(guest, { refreshToken: other.refreshToken }),
  ]).toEqual(['token_expired', 'token_invalid', 204, 'token_invalid', 204]);
});
