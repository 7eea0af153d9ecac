import { expect, test } from 'vitest';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';
import { startSmtp } from '../support/smtp.js';

const email = 'eve@example.org';
const said = (email_verified) => ({ email, email_verified });

async function withClaims(idToken, userinfo, variables = {}) {
  const provider = await startProvider({ idToken: () => idToken, userinfo: () => userinfo });
  return { ...(await startForum({ ...provider.env, ...variables })), provider };
}

test.each([
  ['verified only in userinfo, as at Okta, is confirmed', { email }, said(true), true],
  ['verified by the string "true" is confirmed', said('true'), said('true'), true],
  ['called unverified, as at Authentik, is kept unconfirmed', said(false), said(false), false],
  ['called unverified by a string is kept unconfirmed', said('false'), said('false'), false],
  ['of which nothing is said, as at Entra, is kept unconfirmed', { email }, { email }, false],
  ['that only the ID token has is kept unconfirmed', { email }, {}, false],
  ['is not confirmed by a claim that came without it', { email_verified: true }, { email }, false],
])('an address %s', async (_, idToken, userinfo, emailConfirmed) => {
  const { guest, db } = await withClaims(idToken, userinfo);
  await viaProvider(guest, 'eve');
  expect(await db.member.findMany()).toMatchObject([{ email, emailConfirmed }]);
});

test('when userinfo fails, the ID token’s address is kept unconfirmed', async () => {
  const { guest, db, provider } = await withClaims({ email }, said(true));
  provider.hasUserinfo = false;
  await viaProvider(guest, 'eve');
  expect(await db.member.findMany()).toMatchObject([{ email, emailConfirmed: false }]);
});

test('an unverified address is sent the usual link, which confirms it', async () => {
  const smtp = await startSmtp();
  const { guest, db } = await withClaims(said(false), said(false), smtp.env);
  await viaProvider(guest, 'eve');
  expect(await db.member.findMany()).toMatchObject([{ email, emailConfirmed: false }]);
  await guest.submit(await smtp.linkTo(email, 'Confirm'), 'Confirm');
  expect(await db.member.findMany()).toMatchObject([{ email, emailConfirmed: true }]);
});

test('someone who asks for a separate account gets one without the address, and the other account is left alone', async () => {
  const smtp = await startSmtp();
  const claims = { email: 'Eve@Example.org', email_verified: false };
  const { guest, member, db } = await withClaims(claims, claims, smtp.env);
  await member('Eve');
  const before = await db.member.findFirst();
  await (await viaProvider(guest, 'other')).submit('Create a separate account');
  expect(await guest.name()).toBe('other from afar');
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    before,
    { email: null, emailConfirmed: false },
  ]);
  expect([await db.outbox.count(), smtp.inbox]).toEqual([0, []]);
});

test('an address never becomes a name or a handle', async () => {
  const people = {
    keycloak: [{ name: undefined, preferred_username: email }, 'New member', 'new_member'],
    auth0: [{ name: email, given_name: 'Eve', family_name: 'Ng' }, 'Eve Ng', 'eve_ng'],
    mixed: [{ name: `Eve Lee <${email}>` }, 'Eve Lee', 'eve_lee'],
    plain: [{ name: 'Eve @ Acme' }, 'Eve @ Acme', 'eve_acme'],
  };
  const claims = (sub) => people[sub][0];
  const provider = await startProvider({ idToken: claims, userinfo: claims });
  const { visitor, db } = await startForum(provider.env);
  for (const who of Object.keys(people)) await viaProvider(visitor(), who);
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject(
    Object.values(people).map(([, displayName, handle]) => ({ displayName, handle })),
  );
});
