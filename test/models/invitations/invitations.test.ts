import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { DAY, MINUTE } from '../../../src/base/time.js';
import { findAccount } from '../../../src/models/members/lookup.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';
import { PASSWORD } from '../../support/visitor.js';

async function withClosedForum(variables = {}) {
  const site = await startForum({ BASE_URL: 'http://127.0.0.1:{port}/forum', ...variables });
  const [root, mod] = [await site.member('Root', 'ADMIN'), await site.member('Mod', 'MODERATOR')];
  await site.forum.db.write((tx) =>
    storeSettings(tx, { registration: 'closed', registrationCaptcha: true, membersOnly: true }),
  );
  const fieldsFor = (displayName) => ({
    email: `${displayName.toLowerCase()}@example.org`,
    displayName,
    password: PASSWORD,
  });
  const join = async (url, name, more) =>
    (await site.visitor().request(url)).submit('Register', { ...fieldsFor(name), ...more });
  const accountOf = (name) => findAccount(site.db, { handle: name });
  return { ...site, root, mod, join, fieldsFor, accountOf, api: await site.script(root) };
}

test('a link lets as many as it says into a closed forum, with its roles and without a newcomer’s limits', async () => {
  const { root, member, visitor, join, fieldsFor, accountOf } = await withClosedForum();
  const made = await root.submit('/invitations', 'Invite', { uses: 2, roleIds: ROLE.MODERATOR });
  const url = made.field('link');
  const others = await (await member('Other', 'ADMIN')).get('/invitations');
  expect([others.offers('Withdraw'), others.html.includes(url)]).toEqual([true, false]);

  expect((await join(url, 'Ann')).message).toContain('Welcome');
  expect(await accountOf('ann')).toMatchObject({
    roleIds: [ROLE.USER, ROLE.MODERATOR],
    newcomerUntil: null,
  });
  const forms = [await visitor().request(url), await visitor().request(url)];
  const raced = await Promise.all(
    forms.map((form, n) => form.submit('Register', fieldsFor(`Racer${n}`))),
  );
  expect(raced.map(({ status }) => status).sort()).toEqual([200, 403]);

  const spent = await visitor().request(url);
  expect([spent.status, spent.offers('Register'), spent.message]).toEqual([
    404,
    false,
    expect.stringContaining('used up'),
  ]);
  expect((await root.get('/invitations')).text).toContain('Used 2 of 2 Ended');
  expect(
    (await visitor().post('/register', fieldsFor('Uninvited'))).redirectStatus,
  ).toBeUndefined();
});

test('a refused form keeps its invitation and spends nothing', async () => {
  const { api, join } = await withClosedForum();
  const refused = await join((await api.post('/invitations', {})).json.url, 'Ann', {
    email: 'mod@example.org',
  });
  expect(refused.error('email')).toContain('already has an account');
  expect(
    (await refused.submit('Register', { email: 'ann@example.org', password: PASSWORD })).message,
  ).toContain('Welcome');
});

test.each([
  ['has expired', ({ travel }) => travel(2 * DAY + MINUTE)],
  ['was withdrawn', ({ root }) => root.submit('/invitations', 'Withdraw')],
  [
    'has a suspended maker',
    ({ root, mod }) => root.post(`/users/${mod.id}/suspension`, { reason: 'Rude' }),
  ],
  [
    'has a demoted maker',
    ({ root, mod }) => root.submit(`/admin/members/${mod.id}`, 'Save', { roleIds: ROLE.USER }),
  ],
  [
    'has a maker whose account was secured',
    ({ root, mod }) => root.post(`/admin/members/${mod.id}/recovery`),
  ],
  [
    'has a deleted maker',
    ({ root, mod }) => root.post(`/admin/members/${mod.id}/deletion`, { posts: 'anonymise' }),
  ],
])('a link that %s lets nobody in', async (_, change) => {
  const site = await withClosedForum();
  const { url } = (await (await site.script(site.mod)).post('/invitations', { days: 2 })).json;
  expect((await site.visitor().request(url)).status).toBe(200);
  await change(site);
  const late = await site
    .visitor()
    .post('/register', { ...site.fieldsFor('Ann'), invitation: url.split('=')[1] });
  expect([late.status, await site.accountOf('ann')]).toEqual([403, null]);
});

test('a role is given only if the maker may grant it, both then and when the link is used', async () => {
  const { root, mod, member, script, join, accountOf } = await withClosedForum();
  await root.post('/admin/roles', {
    name: 'Clerk',
    parentId: ROLE.USER,
    permissions: ['members.invite', 'members.edit'],
  });
  await root.post('/admin/roles', { name: 'Brewer', parentId: ROLE.USER });
  const [clerk, moderator] = [await script(await member('Clerk', 4)), await script(mod)];
  expect((await moderator.post('/invitations', { roleIds: [ROLE.MODERATOR] })).status).toBe(403);
  expect((await clerk.post('/invitations', { roleIds: [ROLE.ADMIN] })).status).toBe(403);

  const { id, url } = (await clerk.post('/invitations', { uses: 5, roleIds: [5] })).json;
  await join(url, 'Ann');
  await root.post('/admin/roles/5', {
    name: 'Brewer',
    parentId: ROLE.USER,
    permissions: 'audit.read',
  });
  await join(url, 'Bob');
  expect([(await accountOf('ann')).roleIds, (await accountOf('bob')).roleIds]).toEqual([
    [1, 5],
    [1],
  ]);
  expect([
    await moderator.all('/invitations'),
    (await moderator.send('DELETE', `/invitations/${id}`)).status,
  ]).toEqual([[], 404]);
});

test('a mailed invitation confirms the address that it went to, and no other', async () => {
  const smtp = await startSmtp();
  const { mod, join, accountOf } = await withClosedForum(smtp.env);
  const page = await mod.submit('/invitations', 'Invite', {
    emails: 'Ann@example.org,\nbob@example.org',
    uses: 9,
  });
  expect([page.field('link'), page.text]).toEqual([
    undefined,
    expect.stringContaining('ann@example.org Used 0 of 1'),
  ]);
  const linkTo = async (address) =>
    /http\S+invitation=\S+/.exec((await smtp.mailTo(address, 'Mod invites you')).text)[0];

  await join(await linkTo('ann@example.org'), 'Ann');
  await join(await linkTo('bob@example.org'), 'Eve');
  expect([(await accountOf('ann')).emailConfirmed, await accountOf('eve')]).toEqual([true, null]);
  await smtp.mailTo('eve@example.org', 'Confirm');
});

test('a pasted list invites each address in it, names what is wrong and leaves members out', async () => {
  const smtp = await startSmtp();
  const { root, mod, db, script } = await withClosedForum(smtp.env);
  const emails = [
    'Name,E-mail,Town',
    'Kim Lee <Kim@example.org>, "Brown, Ann" <ann@example.org>; bob.example.org',
    `"Pat O'Neil",o'neil@example.org,St. Ives`,
    'Zoe\tzoe@example.org\t2031-05-04',
    'dee@example,org',
    'Eve at home',
    'jo smith@example.org',
    'kim lee <kim@example.org>, Kim Lee kim@example.org',
    'zoe\tzoe@example.org',
    'mod@example.org kim@example.org',
  ].join('\r\n');
  const { message } = await root.submit('/invitations', 'Invite', { emails });
  expect(message).toContain(
    'address: bob.example.org, dee@example, Eve at home, jo smith@example.org.',
  );
  expect(message).toContain('member already: mod@example.org.');
  const refused = await root.submit('/invitations', 'Invite', { emails: 'dee@example' });
  expect([refused.status, refused.error('emails')]).toEqual([
    422,
    expect.stringContaining('dee@example'),
  ]);

  // A moderator may not see addresses, and so is not told whose is a member's.
  const made = await (await script(mod)).post('/invitations', { emails: ['typo', root.email] });
  expect(made.json).toMatchObject({ email: root.email, invalid: ['typo'], members: [] });
  await expect.poll(() => db.outbox.count(), { timeout: 30_000 }).toBe(0);
  expect(
    smtp.inbox
      .filter(({ subject }) => subject.includes('invites'))
      .map(({ to }) => to.value[0].address),
  ).toEqual(['kim@example.org', 'ann@example.org', "o'neil@example.org", 'zoe@example.org']);
});
