import { expect, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { ROLE } from '../../src/access/permissions.js';
import { CHECKED_EVERY } from '../../src/models/accounts/ldap-sync.js';
import { storeSettings } from '../../src/models/site/site.js';
import { softwarePasskey } from '../support/authenticators.js';
import { stoa } from '../support/command.js';
import { DIRECTORY_PASSWORD, groupDn, personDn, withDirectory } from '../support/slapd.js';
import { startSmtp } from '../support/smtp.js';
import { PASSWORD } from '../support/visitor.js';

const nameOn = (page) => page.texts('.menu-name')[0];

test('the login form takes a uid or an address, and the forum keeps no password', async () => {
  const { logIn, directory, db, forum } = await withDirectory();
  await forum.db.write((tx) => storeSettings(tx, { registration: 'closed' }));
  await directory.add('zoë', {
    mail: 'zoe@example.org',
    displayName: 'Zoë Müller',
    userPassword: 'pässword ✓',
  });
  for (const name of ['eve', ' EVE ', 'Eve@Example.org'])
    expect(nameOn(await logIn(name))).toBe('eve at work');
  expect(nameOn(await logIn('zoë', 'pässword ✓'))).toBe('Zoë Müller');
  expect(
    await db.member.findMany({ orderBy: { id: 'asc' }, include: { password: true } }),
  ).toMatchObject([
    { handle: 'eve', email: 'eve@example.org', emailConfirmed: true, password: null },
    { displayName: 'Zoë Müller' },
  ]);
});

test('what is typed is never a filter, and an empty password never binds', async () => {
  const { logIn, directory, script, db } = await withDirectory();
  await directory.add('twin1', { mail: 'twins@example.org' });
  await directory.add('twin2', { mail: 'twins@example.org' });
  for (const name of [
    '*',
    'e*',
    'eve)(uid=*',
    '\\65ve',
    'twins@example.org',
    'x'.repeat(5000),
    ' ',
  ])
    expect((await logIn(name)).status, name).toBe(422);
  for (const password of ['', '\0']) {
    expect((await logIn('eve', password)).status).toBe(422);
    expect(await (await script()).basic('eve', password).standing()).toBe('bad_credentials');
  }
  expect(directory.binds().filter((dn) => dn.startsWith('uid='))).toEqual([]);
  expect((await logIn('eve', 'wrong')).message).toContain('not right');
  expect(directory.binds()).toContain(personDn('eve'));
  expect(await db.member.count()).toBe(0);
});

test('an entry stays its member under a new name and address, and its old name is nobody’s', async () => {
  const { logIn, directory, db } = await withDirectory();
  await logIn('eve');
  await directory.admin.modifyDN(personDn('eve'), 'uid=evelyn');
  await directory.set(personDn('evelyn'), { mail: 'evelyn@example.org' });
  await logIn('evelyn');
  await directory.add('eve');
  await logIn('eve');
  expect(await db.member.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    { handle: 'eve', email: 'evelyn@example.org' },
    { handle: 'eve_2', email: 'eve@example.org' },
  ]);
});

test('Active Directory’s recipe works with a binary id, and a disabled entry counts as gone', async () => {
  const { logIn, directory, checked, checkLogins } = await withDirectory({
    variables: () => ({
      LDAP_FILTER: '(&(sAMAccountName=*)(!(userAccountControl:1.2.840.113556.1.4.803:=2)))',
      LDAP_LOGIN_ATTRIBUTES: 'samaccountname, mail',
      LDAP_ID_ATTRIBUTE: 'objectguid',
    }),
  });
  const objectGUID = Buffer.from('00ff28292a5cc3a9deadbeef80818283', 'hex');
  await directory.add('x1', { sAMAccountName: 'kim', objectGUID, userAccountControl: '512' });
  const { visitor: kim } = await logIn('KIM');
  await checked();
  expect([await kim.name(), (await logIn('eve@example.org')).status]).toEqual(['x1 at work', 422]);
  expect(await checkLogins()).toMatch(/^ok/);
  await directory.set(personDn('x1'), { userAccountControl: '514' });
  await checked();
  expect(await kim.name()).toBeUndefined();
});

test('someone who leaves the directory loses every way in, until they are back', async () => {
  const smtp = await startSmtp();
  const { logIn, directory, checked, script, visitor, forum, db } = await withDirectory({
    variables: () => smtp.env,
  });
  const { visitor: eve } = await logIn('eve');
  const passkey = softwarePasskey(forum.config.origin);
  await passkey.register(eve);
  const remembered = visitor();
  await remembered.logIn('eve', DIRECTORY_PASSWORD, { rememberMe: 'on' });
  await remembered.restart();
  const token = await script({ id: 1 });
  const app = await (await script()).as('eve', { password: DIRECTORY_PASSWORD });
  const basic = (await script()).basic('eve', DIRECTORY_PASSWORD);
  for (const each of [token, app, basic]) expect(await each.standing()).toBe(200);

  const away = 'uid=eve,ou=groups,dc=example,dc=org';
  await directory.admin.modifyDN(personDn('eve'), away);
  await checked();
  expect([await eve.name(), await remembered.name(), await token.standing()]).toEqual([
    undefined,
    undefined,
    'account_disabled',
  ]);
  expect(await app.standing()).not.toBe(200);
  expect((await logIn('eve')).status).toBe(422);
  expect((await passkey.logIn(visitor())).message).toContain('no longer in the directory');
  const entry = await visitor().submit('/login/code', 'Send code', {
    recipient: 'eve@example.org',
  });
  expect(
    (await entry.submit('Log in', { code: await smtp.codeFor('eve@example.org') })).status,
  ).toBe(403);

  await directory.admin.modifyDN(away, personDn('eve'));
  expect(nameOn(await logIn('eve'))).toBe('eve at work');
  expect(await db.auditEntry.count({ where: { action: { startsWith: 'directory.' } } })).toBe(2);
});

test('nobody can give a member of the directory a password, until staff unlink the account', async () => {
  const smtp = await startSmtp();
  const { logIn, member, guest, env, db, directory, checked } = await withDirectory({
    variables: () => smtp.env,
  });
  const { visitor: eve } = await logIn('eve');
  const root = await member('Root', 'ADMIN');
  const password = 'one of my own';
  expect((await eve.get('/preferences/security')).texts('main a, main button')).not.toContain(
    'Set a password',
  );
  for (const page of [
    await eve.post('/preferences/password', { password }),
    await root.post('/admin/members/1/password', { password }),
    await root.post('/admin/members/1/reset-link'),
  ])
    expect(page.message).toContain('kept in the directory');
  expect((await stoa(['user', 'reset-password', 'eve'], env)).stderr).toContain(
    'kept in the directory',
  );
  await guest.submit('/forgotten', 'Send a link', { email: 'eve@example.org' });
  expect((await smtp.mailTo('eve@example.org', 'About your password')).text).not.toContain(
    '/reset',
  );
  await eve.post('/preferences/sso/deletion');
  expect([await db.password.count({ where: { memberId: 1 } }), await db.identity.count()]).toEqual([
    0, 1,
  ]);

  await directory.admin.del(personDn('eve'));
  await checked();
  await root.submit('/admin/members/1', 'Unlink from the directory');
  await root.submit('/admin/members/1/password', 'Set password', { password, mustChange: [] });
  expect(nameOn(await logIn('eve', password))).toBe('eve at work');
});

test('an account with the entry’s address is linked by its own password, which then goes', async () => {
  const { logIn, member, directory, script } = await withDirectory();
  await member('Eve');
  expect(
    (await (await script()).post('/login', { username: 'eve', password: DIRECTORY_PASSWORD })).json
      .code,
  ).toBe('link_required');
  const question = await (await logIn('eve')).submit('Log in', { password: PASSWORD });
  await question.submit('Link the accounts');
  expect([nameOn(await logIn('eve')), (await logIn('eve', PASSWORD)).status]).toEqual(['Eve', 422]);

  await directory.add('r.smith');
  const form = await (
    await (await member('Bob')).get('/preferences/security')
  ).follow('Link the directory');
  expect(
    (await form.submit('Link the accounts', { username: 'eve', password: DIRECTORY_PASSWORD }))
      .status,
  ).toBe(409);
  await form.submit('Link the accounts', { username: 'r.smith', password: DIRECTORY_PASSWORD });
  expect(nameOn(await logIn('r.smith'))).toBe('Bob');
});

test('while the directory hangs, local accounts do not wait for it, others are told, and nobody is barred', async () => {
  const { logIn, member, directory, travel, logs } = await withDirectory({
    variables: () => ({ RATE_LIMITS: 'on' }),
  });
  const { visitor: eve } = await logIn('eve');
  await member('Ann');
  directory.hang();
  travel(CHECKED_EVERY);
  const answered = [];
  const waiting = [1, 2, 3, 4, 5, 6].map(async (n) => answered.push(await logIn(`person${n}`)));
  await vi.waitFor(() =>
    expect(logs.filter(({ path }) => path === '/login').length).toBeGreaterThan(9),
  );
  expect([nameOn(await logIn('ann', PASSWORD)), answered]).toEqual(['Ann', []]);
  await Promise.all(waiting);
  expect(answered[0]).toMatchObject({
    status: 503,
    message: expect.stringContaining('the directory is not working'),
  });
  expect([nameOn(await logIn('ann', PASSWORD)), await eve.name()]).toEqual(['Ann', 'eve at work']);
  directory.resume();
  expect(nameOn(await logIn('eve'))).toBe('eve at work');
});

test('guesses at an entry are limited, also for the owner of a forum account with its name', async () => {
  const { member, directory, logIn, db } = await withDirectory({
    variables: () => ({ RATE_LIMITS: 'on' }),
  });
  await directory.add('bob', { mail: 'robert@example.org' });
  for (let n = 0; n < 7; n++) await logIn('eve');
  expect(await db.failure.count()).toBe(0);
  const impostor = await member('Bob');
  for (let n = 0; n < 14; n++) {
    await impostor.logIn('bob', `guess ${n}`);
    await impostor.logIn('bob');
  }
  expect(directory.binds().filter((dn) => dn === personDn('bob'))).toHaveLength(10);
});

test('away from loopback, no password is sent without TLS', async () => {
  // The resolver takes 127.1 for this machine, and the forum does not.
  const { logIn, directory, checkLogins } = await withDirectory({
    variables: ({ port }) => ({ LDAP_URL: `ldap://127.1:${port}` }),
  });
  expect((await logIn('eve')).status).toBe(503);
  expect(await checkLogins()).toContain('StartTLS failed');
  expect(directory.binds()).toEqual(['cn=admin,dc=example,dc=org']);
});

test('TLS and StartTLS take only a trusted certificate for that host', async () => {
  const { logIn, directory, checkLogins } = await withDirectory({
    hasTls: true,
    variables: ({ ca }) => ({ LDAP_CA: ca }),
  });
  expect(nameOn(await logIn('eve'))).toBe('eve at work');
  expect(await checkLogins({ LDAP_URL: directory.secureUrl })).toMatch(/^ok/);
  expect(await checkLogins({ LDAP_URL: directory.secureUrl, LDAP_CA: '' })).toMatch(
    /LDAP_CA.*self.signed/,
  );
  expect(await checkLogins({ LDAP_URL: `ldap://localhost:${directory.port}` })).toContain(
    'does not match',
  );
});

test('the doctor names the variable that is wrong', async () => {
  const { checkLogins } = await withDirectory();
  expect(await checkLogins()).toContain(personDn('eve'));
  for (const [name, value] of [
    ['LDAP_URL', `ldap://127.0.0.1:${await freePort()}`],
    ['LDAP_BIND_PASSWORD', 'wrong'],
    ['LDAP_BASE', 'ou=nobody,dc=example,dc=org'],
    ['LDAP_FILTER', '(objectClass=device)'],
    ['LDAP_FILTER', '(&(oops'],
    ['LDAP_ID_ATTRIBUTE', 'objectGUID'],
    ['LDAP_LOGIN_ATTRIBUTES', 'sAMAccountName'],
  ])
    expect(await checkLogins({ [name]: value })).toMatch(new RegExp(`^FAULT .*${name}`));
  await expect(checkLogins({ LDAP_FILTER: '(uid={{username}})' })).rejects.toThrow(
    'no placeholder',
  );
});

test('groups give roles, by memberOf or by a search, and leaving one needs no login to count', async () => {
  const { logIn, member, directory, checked, viewerOf } = await withDirectory({
    variables: () => ({ LDAP_GROUP_BASE: 'ou=groups,dc=example,dc=org' }),
  });
  const root = await member('Root', 'ADMIN');
  const map = (group, roleId) => root.submit('/admin/logins/groups', 'Add', { group, roleId });
  await directory.admin.add(groupDn('staff'), {
    objectClass: 'groupOfNames',
    member: personDn('eve'),
  });
  await directory.admin.add(groupDn('wheel'), {
    objectClass: 'posixGroup',
    gidNumber: '10',
    memberUid: 'eve',
  });
  expect((await map('staff', ROLE.MODERATOR)).error('group')).toContain('whole DN');
  await map('CN=Staff, OU=Groups, DC=example, DC=org', ROLE.MODERATOR);
  await map(groupDn('wheel'), ROLE.ADMIN);
  const { visitor: eve } = await logIn('eve');
  expect((await viewerOf({ id: 2 })).member.roleIds).toEqual([
    ROLE.USER,
    ROLE.MODERATOR,
    ROLE.ADMIN,
  ]);
  await directory.set(groupDn('wheel'), { memberUid: 'nobody' });
  await checked();
  expect([(await eve.get('/admin')).status, (await eve.get('/moderation')).status]).toEqual([
    403, 200,
  ]);
});

test('with the forum’s own passwords off, one that is the same in the directory leads to linking', async () => {
  const { logIn, member, directory, forum } = await withDirectory();
  await member('Eve');
  await directory.set(personDn('eve'), { userPassword: PASSWORD });
  await forum.db.write((tx) => storeSettings(tx, { providersOnly: true }));
  const question = await (await logIn('eve', PASSWORD)).submit('Log in', { password: PASSWORD });
  await question.submit('Link the accounts');
  expect(nameOn(await logIn('eve', PASSWORD))).toBe('Eve');
});
