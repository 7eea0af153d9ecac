import { expect, test } from 'vitest';
import { softwarePasskey } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';

async function withPasskey() {
  const site = await startForum();
  const [ann, passkey] = [await site.member('Ann'), softwarePasskey(site.forum.config.origin)];
  expect((await passkey.register(ann)).message).toContain('added');
  return { ...site, ann, passkey };
}

test('a passkey is refused from another site or session, without user verification, and when malformed', async () => {
  const { passkey, guest, visitor, forum } = await withPasskey();
  const page = await guest.get('/login');
  for (const credential of [
    passkey.answer(page, { from: 'https://example.org' }),
    passkey.answer(await guest.get('/login'), { flags: 0x01 }),
    passkey.answer(await visitor().get('/login')),
    softwarePasskey(forum.config.origin).answer(page),
    '{"id":"\\u0000"}',
    '',
  ]) {
    expect((await page.submit('Log in with a passkey', { credential })).status).toBe(422);
  }
  expect((await passkey.logIn(guest)).landedAt).toBe('/');
});

test('an answer is good once', async () => {
  const { passkey, guest } = await withPasskey();
  const page = await guest.get('/login');
  const both = await Promise.all(
    [1, 2].map(() => page.submit('Log in with a passkey', { credential: passkey.answer(page) })),
  );
  expect(both.filter(({ redirectStatus }) => redirectStatus === 303)).toHaveLength(1);
});

test('only its member renames or removes a passkey', async () => {
  const { passkey, ann, guest, member } = await withPasskey();
  const bob = await member('Bob');
  for (const path of ['', '/deletion'])
    expect((await bob.post(`/preferences/passkeys/1${path}`, { name: 'Mine' })).status).toBe(404);
  expect(
    (await ann.submit('/preferences/passkeys/1', 'Rename', { name: 'Desk' })).texts('.rows h2'),
  ).toEqual(['Desk']);
  await ann.submit('/preferences/passkeys/1', 'Remove this passkey');
  expect((await passkey.logIn(guest)).status).toBe(422);
});
