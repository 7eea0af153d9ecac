import { expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE } from '../../src/base/time.js';
import { storeSettings } from '../../src/models/site/site.js';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';

async function withProvider(overrides) {
  const provider = await startProvider();
  return { ...(await startForum(provider.env, overrides)), provider };
}

test('a new identity becomes a member, who cannot unlink their only way in', async () => {
  const { guest, visitor, db } = await withProvider();
  expect((await viaProvider(guest, 'eve', '/threads/new')).texts('h1')).toEqual(['New thread']);
  await viaProvider(visitor(), 'eve');
  await viaProvider(visitor(), 'unverified');
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    { displayName: 'eve from afar', email: 'eve@example.org', emailConfirmed: true },
    { email: 'unverified@example.org', emailConfirmed: false },
  ]);

  expect((await guest.submit('/preferences/security', 'Unlink')).message).toContain('only way');
  await guest.submit('/preferences/password', 'Change password', {
    password: 'a password of my own',
  });
  expect((await guest.submit('/preferences/security', 'Unlink')).message).toContain('unlinked');
});

test('an existing account is linked only by its logged-in owner, and an identity to one account', async () => {
  const { member, visitor, guest } = await withProvider();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  expect((await viaProvider(visitor(), 'ann')).message).toContain(
    'already has your e-mail address',
  );
  const link = (who) => viaProvider(who, 'someone', '/preferences/security', 'Link Town ID');
  await link(ann);
  const refused = await link(bob);
  expect([refused.texts('h1'), refused.message]).toEqual([
    ['Security'],
    expect.stringContaining('already linked'),
  ]);
  await viaProvider(guest, 'someone');
  expect(await guest.name()).toBe('Ann');
});

test('the same subject at another issuer is someone else', async () => {
  const { forum, member, guest } = await withProvider();
  const { id } = await member('Ann');
  await forum.db.write((tx) =>
    tx.identity.create({ data: { issuer: 'https://other.example', subject: 'eve', memberId: id } }),
  );
  await viaProvider(guest, 'eve');
  expect(await guest.name()).toBe('eve from afar');
});

test('closed registration holds for single sign-on too', async () => {
  const { member, guest } = await withProvider();
  await (
    await member('Root', 'ADMIN')
  ).submit('/admin/settings', 'Save', { registration: 'closed' });
  expect((await viaProvider(guest, 'eve')).message).toContain('not taking new members');
});

test('the request has PKCE, state and nonce, and an answer meant for another browser is refused', async () => {
  const { guest, visitor } = await withProvider();
  const { searchParams } = new URL(
    (await guest.post('/login/sso', {}, { follow: false })).$('main a').attr('href'),
  );
  expect(
    ['code_challenge', 'state', 'nonce'].filter((name) => searchParams.get(name)?.length > 20),
  ).toHaveLength(3);
  const page = await visitor().get(`/login/sso/callback?code=x&state=${searchParams.get('state')}`);
  expect([page.status, page.message]).toEqual([
    400,
    expect.stringContaining('not started in this browser'),
  ]);
  expect((await viaProvider(guest, '')).message).toContain('cancelled');
});

test('a provider that does not answer gets a clear message, and is used again when it is back', async () => {
  const { guest, provider } = await withProvider({ timeoutMs: 3000 });
  provider.isSilent = true;
  expect(await viaProvider(guest, 'eve')).toMatchObject({
    status: 503,
    message: expect.stringContaining('Town ID is not working'),
  });
  provider.isSilent = false;
  await viaProvider(guest, 'eve');
  expect(await guest.name()).toBe('eve from afar');
});

test('someone whom the provider merely remembers is asked again before a sensitive change', async () => {
  const { guest } = await withProvider();
  await viaProvider(guest, 'eve');
  await guest.post('/logout');
  vi.setSystemTime(Date.now() + 6 * MINUTE);
  onTestFinished(() => vi.useRealTimers());
  expect((await guest.submit('/login', 'Log in with Town ID')).texts('.menu-name')).toEqual([
    'eve from afar',
  ]);

  expect((await guest.get('/preferences/password')).landedAt).toContain('/login?again=1');
  expect((await viaProvider(guest, 'eve', '/preferences/password')).offers('Change password')).toBe(
    true,
  );
});

test('an invitation’s link also lets a new identity into a closed forum', async () => {
  const { forum, member, script, visitor, guest, db } = await withProvider();
  await forum.db.write((tx) => storeSettings(tx, { registration: 'closed' }));
  const { url } = (await (await script(await member('Mod', 'MODERATOR'))).post('/invitations', {}))
    .json;
  expect((await viaProvider(visitor(), 'eve')).message).toContain('not taking new members');

  await guest.get(url.slice(url.indexOf('/register')));
  await viaProvider(guest, 'eve');
  expect([await guest.name(), (await db.invitation.findFirst()).used]).toEqual([
    'eve from afar',
    1,
  ]);
});
