import { expect, test } from 'vitest';
import { FURTHER_NOTICE } from '../../src/access/standing.js';
import { MINUTE } from '../../src/base/time.js';
import { enrol } from '../support/authenticators.js';
import { startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

async function withAnn({ isVerified = true, variables } = {}) {
  const provider = await startProvider({
    userinfo: () => ({ email: 'Ann@Example.org', email_verified: isVerified }),
  });
  const site = await startForum({ ...provider.env, ...variables });
  return { ...site, ann: await site.member('Ann') };
}

test.each([true, false])(
  'someone who arrives with a known address is led to log in and link (verified: %s)',
  async (isVerified) => {
    const { guest, visitor, db } = await withAnn({ isVerified });
    const asked = await viaProvider(guest, 'someone', '/threads/new');
    expect([asked.status, asked.texts('h1'), asked.offers('Log in with Town ID')]).toEqual([
      409,
      ['Log in to link Town ID'],
      false,
    ]);
    expect([await guest.name(), await db.member.count()]).toEqual([undefined, 1]);

    const again = await asked.submit('Log in', { password: 'not the password' });
    const question = await again.submit('Log in', { password: PASSWORD });
    expect([question.text, await db.identity.count()]).toEqual([
      expect.stringMatching(/someone from afar.*@ann/),
      0,
    ]);
    expect((await question.submit('Link the accounts')).texts('h1')).toEqual(['New thread']);
    expect((await viaProvider(visitor(), 'someone')).texts('.menu-name')).toEqual(['Ann']);
  },
);

test('the way there can lead through a mailed code and a second factor', async () => {
  const smtp = await startSmtp();
  const site = await withAnn({ variables: smtp.env });
  const factor = await enrol(site, site.ann);
  const form = await (await viaProvider(site.guest, 'someone')).follow('Log in with a code');
  const entry = await form.submit('Send code', { recipient: site.ann.email });
  const halfway = await entry.submit('Log in', { code: await smtp.codeFor(site.ann.email) });
  expect((await site.guest.post('/login/link')).status).toBe(403);
  await (await halfway.submit('Log in', { code: factor.next() })).submit('Link the accounts');
  expect(await site.db.identity.findMany()).toMatchObject([{ memberId: site.ann.id }]);
  await smtp.mailTo(site.ann.email, 'was linked');
});

test('a verified address confirms the account that is linked, and an unverified one cannot', async () => {
  const smtp = await startSmtp();
  for (const isVerified of [true, false]) {
    const { forum, guest, db } = await withAnn({ isVerified, variables: smtp.env });
    await forum.db.write((tx) => tx.member.updateMany({ data: { emailConfirmed: false } }));
    const question = await (
      await viaProvider(guest, 'someone')
    ).submit('Log in', { password: PASSWORD });
    await question.submit('Link the accounts');
    expect([(await db.member.findFirst()).emailConfirmed, await db.identity.count()]).toEqual([
      isVerified,
      Number(isVerified),
    ]);
  }
});

test('an identity stops waiting when that is cancelled, or after a while', async () => {
  const { guest, visitor, travel, db } = await withAnn();
  const asked = await viaProvider(guest, 'someone');
  expect((await asked.submit('Cancel')).texts('h1')).toEqual(['Log in']);
  const late = await viaProvider(visitor(), 'someone');
  travel(21 * MINUTE);
  expect((await late.submit('Create a separate account')).status).toBe(410);
  expect((await late.submit('Log in', { password: PASSWORD })).message).toContain(
    'Nothing is waiting',
  );
  expect([await db.member.count(), await db.identity.count()]).toEqual([1, 0]);
});

test('a member who answers “log in again” with a provider that is not linked is led to link it', async () => {
  const { member, travel, db } = await withAnn();
  const bob = await member('Bob');
  travel(16 * MINUTE);
  const asked = await viaProvider(bob, 'robert', '/preferences/password');
  expect([asked.message, asked.offers('Create a separate account')]).toEqual([
    expect.stringContaining('not linked'),
    false,
  ]);
  const done = await (
    await asked.submit('Log in', { password: PASSWORD })
  ).submit('Link the accounts');
  expect(done.offers('Change password')).toBe(true);
  expect([await db.member.count(), (await db.identity.findFirst()).memberId]).toEqual([2, bob.id]);
});

test.each(['suspendedUntil', 'silencedUntil'])(
  'a separate account is no way round %s',
  async (field) => {
    const { forum, guest, db } = await withAnn();
    await forum.db.write((tx) => tx.member.updateMany({ data: { [field]: FURTHER_NOTICE } }));
    expect((await viaProvider(guest, 'someone')).offers('Create a separate account')).toBe(false);
    expect([(await guest.post('/login/link/account')).status, await db.member.count()]).toEqual([
      403, 1,
    ]);
  },
);
