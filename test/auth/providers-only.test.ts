import { expect, test } from 'vitest';
import { ROLE } from '../../src/access/permissions.js';
import { DAY } from '../../src/base/time.js';
import { insertMember } from '../../src/models/members/creation.js';
import { storeSettings } from '../../src/models/site/site.js';
import { softwarePasskey } from '../support/authenticators.js';
import { stoa } from '../support/command.js';
import { STAFF, startForum } from '../support/forum.js';
import { startProvider, viaProvider } from '../support/provider.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

const save = (root, fields) => root.submit('/admin/logins', 'Save', fields);

async function withProvider() {
  const [provider, smtp] = [await startProvider(), await startSmtp()];
  const site = await startForum({ ...provider.env, ...smtp.env });
  const [root, ann] = [await site.member('Root', 'ADMIN'), await site.member('Ann')];
  async function turnOff() {
    await viaProvider(root, 'root', '/preferences/security', 'Link Town ID');
    await save(root, { providersOnly: 'on' });
  }
  return { ...site, smtp, root, ann, turnOff };
}

test('an owner who is not linked cannot turn passwords off', async () => {
  const { root, script } = await withProvider();
  expect((await save(root, { providersOnly: 'on' })).error('providersOnly')).toContain(
    'locked out',
  );
  expect(
    (await (await script(root)).send('PATCH', '/settings/providers', { providersOnly: true }))
      .status,
  ).toBe(422);
});

test('with the forum’s own logins off, only the provider is offered, and only it works', async () => {
  const { guest, visitor, root, ann, forum, script, turnOff, db } = await withProvider();
  const passkey = softwarePasskey(forum.config.origin);
  await passkey.register(ann);
  const token = await script(ann);
  await turnOff();
  for (const path of ['/login', '/register'])
    expect((await guest.get(path)).texts('main button, main label')).toEqual([
      'Log in with Town ID',
    ]);
  expect((await guest.post('/login', { username: 'ann', password: PASSWORD })).message).toContain(
    'turned off',
  );
  for (const [path, fields] of [
    ['/login/code', { recipient: ann.email }],
    ['/forgotten', { email: ann.email }],
    ['/register', { email: 'new@example.org', displayName: 'New', password: PASSWORD }],
  ])
    expect((await guest.post(path, fields)).status, path).toBe(403);
  const api = await script();
  expect([(await api.logIn('ann')).status, await api.basic('ann').standing()]).toEqual([
    401,
    'bad_credentials',
  ]);
  expect([await guest.name(), await db.member.count(), await token.standing()]).toEqual([
    undefined,
    2,
    200,
  ]);
  expect((await root.submit('/preferences/security', 'Unlink')).message).toContain('only way');
  expect((await viaProvider(visitor(), 'eve')).texts('.menu-name')).toEqual(['eve from afar']);

  // Someone who has come to link another account is shown the forms, which open only that one.
  const other = visitor();
  await forum.db.write((tx) =>
    insertMember(tx, { displayName: 'Bob', email: 'bob@example.org', createdAt: forum.now() }),
  );
  await viaProvider(other, 'bob');
  expect((await passkey.logIn(other)).message).toContain('turned off');
  expect((await other.logIn('ann')).status).toBe(422);
});

test('a member from before links their account by its password, which then opens nothing', async () => {
  const { guest, visitor, turnOff } = await withProvider();
  await turnOff();
  const question = await (await viaProvider(guest, 'ann')).submit('Log in', { password: PASSWORD });
  await question.submit('Link the accounts');
  expect((await viaProvider(visitor(), 'ann')).texts('.menu-name')).toEqual(['Ann']);
  expect((await visitor().post('/login', { username: 'ann', password: PASSWORD })).status).toBe(
    422,
  );
});

test('the shell lets an administrator in by password for a day', async () => {
  const { guest, visitor, env, travel, turnOff } = await withProvider();
  await turnOff();
  const { stdout } = await stoa(['user', 'reset-password', 'root'], env);
  const [, path, given] = /(\/login\S*).*Password: (\S+)/s.exec(stdout);
  const change = await guest.submit(path, 'Log in', { username: 'root', password: given });
  await change.submit('Change password', { currentPassword: given, password: 'one for today' });
  expect((await guest.logIn('root', 'one for today')).texts('.menu-name')).toEqual(['Root']);
  travel(DAY);
  expect(
    (await visitor().submit(path, 'Log in', { username: 'root', password: 'one for today' }))
      .status,
  ).toBe(422);
});

test('passwords work again when no provider is set up', async () => {
  const { forum, member } = await startForum();
  await forum.db.write((tx) => storeSettings(tx, { providersOnly: true }));
  expect(await (await member('Ann')).name()).toBe('Ann');
});

test.each(['closed', 'approved'])(
  'people from a trusted provider join at once while registration is %s',
  async (registration) => {
    const { root, guest, visitor } = await withProvider();
    await root.submit('/admin/settings', 'Save', { registration });
    expect((await viaProvider(visitor(), 'early')).status).toBe(403);
    await save(root, { trustedProviders: 'sso' });
    await viaProvider(guest, 'eve');
    expect(await guest.name()).toBe('eve from afar');
  },
);

test('a reset link from staff says how its password is to be used', async () => {
  const { guest, root, ann, turnOff } = await withProvider();
  await turnOff();
  const link = (await root.submit(`/admin/members/${ann.id}`, 'Make a reset link')).field(
    'resetLink',
  );
  const done = await (
    await guest.request(link)
  ).submit('Change password', { password: 'one for linking' });
  expect([done.message, done.texts('main button')]).toEqual([
    expect.stringContaining('asked to link'),
    ['Log in with Town ID'],
  ]);
});

test('tokens, the private feed and mail of restricted threads rest after 30 days without a login', async () => {
  const { root, ann, script, smtp, travel, turnOff, visitor, announce, db } = await withProvider();
  const [api, reader] = [await script(root), visitor()];
  const feed = (await root.submit('/preferences/feed', 'Make an address')).field('address');
  const statuses = async () => [(await api.get('/me')).status, (await reader.request(feed)).status];
  await viaProvider(ann, 'ann', '/preferences/security', 'Link Town ID');
  await root.submit(`/admin/members/${ann.id}`, 'Save', { roleIds: [ROLE.USER, ROLE.MODERATOR] });
  await turnOff();
  travel(29 * DAY);
  expect(await statuses()).toEqual([200, 200]);

  travel(DAY);
  expect([await statuses(), await api.standing()]).toEqual([[401, 403], 'login_lapsed']);
  await viaProvider(ann, 'ann');
  await ann.startThread('Secret', '@root', STAFF);
  await ann.startThread('Public', '@root');
  await announce();
  await smtp.mailTo(root.email, 'Public');
  await expect.poll(() => db.outbox.count()).toBe(0);
  expect(smtp.inbox.map(({ subject }) => subject).join()).not.toContain('Secret');

  await viaProvider(root, 'root');
  expect(await statuses()).toEqual([200, 200]);
  await save(root, { providersOnly: [] });
  travel(31 * DAY);
  expect(await statuses()).toEqual([200, 200]);
});
