import { expect, test } from 'vitest';
import { readProviders } from '../../src/config/providers.js';
import { stoa } from '../support/command.js';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';

async function withTwo() {
  const town = await startProvider();
  const work = await startProvider({ word: 'WORK', name: '', beside: town, userinfo: () => ({}) });
  return startForum(work.env);
}

test('several providers stand first on the login page, and the same subject at each is someone else', async () => {
  const { guest, visitor, db } = await withTwo();
  expect((await guest.get('/login')).texts('main button').slice(0, 3)).toEqual([
    'Log in with Town ID',
    'Log in with Work',
    'Log in',
  ]);
  await viaProvider(guest, 'eve');
  await viaProvider(visitor(), 'eve', '/login', 'Log in with Work');
  expect([await db.member.count(), await db.identity.count()]).toEqual([2, 2]);
});

test('a member links each provider, and unlinks one without the other', async () => {
  const { member, visitor } = await withTwo();
  const ann = await member('Ann');
  for (const name of ['Town ID', 'Work'])
    await viaProvider(ann, 'someone', '/preferences/security', `Link ${name}`);
  const page = await ann.submit('/preferences/security', 'Unlink');
  expect([page.offers('Link Town ID'), page.offers('Link Work')]).toEqual([true, false]);
  const elsewhere = visitor();
  await viaProvider(elsewhere, 'someone', '/login', 'Log in with Work');
  expect(await elsewhere.name()).toBe('Ann');
});

test('an answer is taken only at the address of the provider that was asked', async () => {
  const { guest } = await withTwo();
  const leaving = await guest.post('/login/sso', { provider: 'work' }, { follow: false });
  const state = new URL(leaving.$('main a').attr('href')).searchParams.get('state');
  expect((await guest.get(`/login/sso/callback?code=x&state=${state}`)).status).toBe(400);
  expect((await guest.post('/login/sso', { provider: 'nobody' })).status).toBe(404);
});

test('the login page of a forum without providers shows nothing of them', async () => {
  const { guest } = await startForum();
  expect((await guest.get('/login')).texts('main button, main .btn, .or')).toEqual([
    'Log in',
    'Log in with a passkey',
  ]);
});

test('the doctor names the variable that is wrong', async () => {
  const { env, checkLogins } = await withTwo();
  expect(await checkLogins()).toMatch(/^ok .*sso\/callback\.\nok .*sso\/work\/callback\.$/);
  expect(await checkLogins({ OIDC_ISSUER: `${env.OIDC_ISSUER}/other` })).toMatch(
    /^FAULT Logging in with Town ID .* OIDC_ISSUER /,
  );
  expect(await stoa(['doctor'], { ...env, OIDC_WORK_CLIENT_SECRET: 'wrong' })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAULT +Logging in with Work .*OIDC_WORK_CLIENT_SECRET/),
  });
});

test.each([
  [{ OIDC_WORK_CLIENT_ID: 'x' }, 'OIDC_WORK_ISSUER: must be set together with'],
  [
    { OIDC_WORK_ISSUER: 'http://id.example', OIDC_WORK_CLIENT_ID: 'x' },
    'OIDC_WORK_ISSUER: must start',
  ],
  [{ OIDC_SAML_ISSUER: 'https://id.example', OIDC_SAML_CLIENT_ID: 'x' }, 'reserved'],
])('%j is refused at the start', (variables, words) => {
  expect(() => readProviders(variables)).toThrow(words);
});
