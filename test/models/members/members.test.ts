import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { stoa } from '../../support/command.js';
import { startForum } from '../../support/forum.js';
import { PASSWORD } from '../../support/visitor.js';

async function rootAndAnn() {
  const site = await startForum();
  const [root, ann] = [await site.member('Root', 'ADMIN'), await site.member('Ann')];
  return {
    ...site,
    root,
    ann,
    editAnn: (fields) => root.submit(`/admin/members/${ann.id}`, 'Save', fields),
  };
}

test('the directory is searched, sorted and paged', async () => {
  const { root, member, editAnn } = await rootAndAnn();
  for (let n = 10; n < 30; n++) await member(`Émile${n}`);
  await editAnn({ disabled: 'on' });
  const found = async (fields) =>
    (await root.submit('/admin', 'Search', fields)).texts('.rows .name');
  expect(await found({ q: 'éMILE2', sort: 'name' })).toEqual(
    Array.from({ length: 10 }, (_, n) => `Émile2${n}`),
  );
  expect(await found({ q: 'ANN@example' })).toEqual(['Ann']);
  expect(await found({ role: 3 })).toEqual(['Root']);
  expect(await found({ state: 'disabled' })).toEqual(['Ann']);
  const oldestFirst = await root.submit('/admin', 'Search', { sort: 'oldest' });
  expect((await oldestFirst.follow('Next')).texts('.rows .name')).toEqual(['Émile28', 'Émile29']);
});

test('the export is safe to open in a spreadsheet', async () => {
  const { root, editAnn } = await rootAndAnn();
  await editAnn({ displayName: '=1+1,"Zoë";@x', email: '+ann@example.org' });
  const { html, headers } = await (await root.get('/admin')).follow('Export as CSV');
  expect(headers.get('Content-Disposition')).toContain('members.csv');
  expect(html.startsWith('\uFEFF')).toBe(true);
  expect(parse(html, { bom: true, columns: true })[1]).toMatchObject({
    'display name': `'=1+1,"Zoë";@x`,
    email: "'+ann@example.org",
    roles: 'USER',
  });
});

test('a member is added, and a password that staff set ends their sessions', async () => {
  const { root, guest } = await rootAndAnn();
  const fields = {
    email: 'bob@example.org',
    displayName: 'Bob',
    password: PASSWORD,
    passwordExpired: [],
  };
  const form = await root.submit('/admin/members/new', 'Add member', fields);
  expect((await guest.logIn('bob')).landedAt).toBe('/');

  const refused = await (
    await form.follow('Set a password')
  ).submit('Set password', { password: 'short' });
  expect(refused.error('password')).toContain('at least 8');
  await refused.submit('Set password', { password: 'a different password' });
  expect(await guest.name()).toBeUndefined();
  expect((await guest.logIn('bob', 'a different password')).text).toContain('need a new password');
});

test.each([
  ['anonymise', ['Question', 'Answer'], ['Former member', 'Root'], 2],
  ['remove', ['Answer'], ['Root'], 1],
])('deleting a member can %s their posts', async (posts, texts, names, threads) => {
  const { root, ann, guest } = await rootAndAnn();
  const thread = await ann.startThread('Shared', 'Question');
  await ann.startThread('Alone');
  await root.reply(thread, 'Answer');
  await root.submit(`/admin/members/${ann.id}/deletion`, 'Delete member', { posts });
  const page = await guest.get(thread.path);
  expect([page.posts, page.texts('article .name')]).toEqual([texts, names]);
  expect((await guest.get('/')).titles).toHaveLength(threads);
  expect([await ann.name(), (await guest.get(`/users/${ann.id}`)).status]).toEqual([
    undefined,
    404,
  ]);
});

test.each([
  [{ disabled: 'on' }, 'has been disabled'],
  [
    { lockedUntil: '2999-05-04T13:45', lockReason: 'Rude' },
    'suspended until 4 May 2999, 13:45:00 GMT+9. Reason: Rude',
  ],
  [{ expiresAt: '2020-01-01' }, 'has expired'],
])('%j ends live sessions, and only the right password is told why', async (fields, message) => {
  const { root, ann, editAnn } = await rootAndAnn();
  await root.submit('/admin/settings', 'Save', { timeZone: 'Asia/Tokyo' });
  const saved = await editAnn(fields);
  for (const [name, value] of Object.entries(fields)) expect(saved.field(name)).toBe(value);
  expect(await ann.name()).toBeUndefined();
  expect((await ann.logIn('ann', 'wrong')).message).toContain('not right');
  expect((await ann.logIn('ann')).message).toContain(message);
  await editAnn({ disabled: [], lockedUntil: '', expiresAt: '' });
  expect((await ann.logIn('ann')).landedAt).toBe('/');
});

test('saving a member changes only what was changed in the form', async () => {
  const { root, ann, editAnn } = await rootAndAnn();
  const form = await root.get(`/admin/members/${ann.id}`);
  await root.submit(`/users/${ann.id}/suspension`, 'Suspend', { reason: 'Rude' });
  const saved = await form.submit('Save', { displayName: 'Annie' });
  expect([saved.field('displayName'), saved.field('lockReason')]).toEqual(['Annie', 'Rude']);
  expect((await editAnn({ lockedUntil: '2001-01-01T00:00' })).error('lockedUntil')).toContain(
    'passed',
  );
  expect((await editAnn({ email: '' })).error('email')).toContain('not removed');
});

test('a suspension ends by itself, and an expiry date arrives by itself', async () => {
  const { root, ann, editAnn, travel } = await rootAndAnn();
  await editAnn({ expiresAt: new Date(Date.now() + 2 * DAY).toISOString().slice(0, 10) });
  await root.submit(`/users/${ann.id}/suspension`, 'Suspend', { days: 1, reason: 'Cool off' });
  expect((await ann.logIn('ann')).status).toBe(403);
  travel(DAY);
  await ann.submit('/login', 'Log in', { username: 'ann', password: PASSWORD, rememberMe: 'on' });
  expect(await ann.name()).toBe('Ann');
  travel(2 * DAY);
  expect(await ann.name()).toBeUndefined();
});

test('an expired password must be replaced before anything else', async () => {
  const { ann, editAnn } = await rootAndAnn();
  const draft = await ann.get('/threads/new');
  await editAnn({ passwordExpired: 'on' });
  const refused = await draft.submit('Start thread', { title: 'Hello', body: 'Kept' });
  expect([refused.status, refused.field('body')]).toEqual([403, 'Kept']);

  const form = await ann.get('/categories');
  const change = (currentPassword, password) =>
    form.submit('Change password', { currentPassword, password });
  expect((await change(PASSWORD, PASSWORD)).error('password')).toContain('differs');
  expect((await change('wrong', 'something quite new')).error('currentPassword')).toContain(
    'not your',
  );
  expect((await change(PASSWORD, 'something quite new')).texts('h1')).toEqual(['Categories']);
});

test('stoa user does the rescue jobs', async () => {
  const { env, guest, ann, editAnn } = await rootAndAnn();
  const user = (command, input) => stoa(['user', ...command.split(' ')], env, input);
  const { stdout } = await user('create --role admin --role moderator eve@example.org');
  const [, printed] = /Password: (\S+)/.exec(stdout);
  await (
    await guest.logIn('eve', printed)
  ).submit('Change password', { currentPassword: printed, password: 'one of her own' });
  expect((await guest.get('/admin')).status).toBe(200);

  await editAnn({ disabled: 'on' });
  expect((await user('list')).stdout).toContain('ann\tAnn\tann@example.org\tUSER\tdisabled');
  await user('unlock ann');
  await user('grant ann@example.org moderator');
  await user('reset-password ann --password-stdin', 'typed in a shell\n');
  await ann.logIn('ann', 'typed in a shell');
  expect((await ann.get('/moderation')).texts('h1')).toEqual(['Moderation queue']);
  expect((await user('create e@example.org')).stderr).toContain('(--name): Use at least 2');
  expect(await user('grant ann wizard')).toMatchObject({
    code: 1,
    stderr: 'stoa: There is no role wizard. The roles are USER, MODERATOR, ADMIN.\n',
  });
});

test('an administrator ends a member’s sessions and tokens, and nothing else', async () => {
  const { member, script } = await startForum();
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  const token = await script(ann);
  await root.submit(`/admin/members/${ann.id}`, 'Log them out everywhere');
  expect([await ann.name(), await token.standing()]).toEqual([undefined, 'token_invalid']);
  expect((await ann.logIn('ann')).texts('.menu-name')).toEqual(['Ann']);
});

test('an administrator logs everyone else out, which a lesser manager of settings cannot', async () => {
  const { member, script, visitor, db } = await startForum();
  const root = await member('Root', 'ADMIN');
  await root.submit('/admin/roles/new', 'Save', {
    name: 'Decorator',
    permissions: 'settings.manage',
  });
  const [ann, remembered] = [await member('Ann', 4), visitor()];
  await remembered.logIn('ann', PASSWORD, { rememberMe: 'on' });
  const app = await (await script()).as('ann');
  expect([
    (await ann.get('/admin/logins')).offers('Log everyone out'),
    (await ann.post('/admin/logout')).status,
  ]).toEqual([false, 403]);

  const link = (await root.submit(`/admin/members/${ann.id}`, 'Make a reset link')).field(
    'resetLink',
  );
  expect((await visitor().request(link)).status).toBe(200);
  await root.submit('/admin/logins', 'Log everyone out');
  expect((await visitor().request(link)).status).toBe(410);
  expect([
    await root.name(),
    await ann.name(),
    await remembered.name(),
    await app.standing(),
  ]).toEqual(['Root', undefined, undefined, 'token_invalid']);
  expect(await db.auditEntry.count({ where: { action: 'devices.ended' } })).toBe(1);
});
