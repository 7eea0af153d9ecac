import bcrypt from 'bcrypt';
import { expect, test } from 'vitest';
import { toWindows1252 } from '../../src/base/encodings.js';
import { importUsers } from '../../src/importers/users/import.js';
import { stoa } from '../support/command.js';
import { startForum } from '../support/forum.js';
import { databaseWith, fileWith } from '../support/sources.js';

const HASH = bcrypt.hashSync('old secret', 4);
const CLEAN = `email,username,display name,password,enabled,roles
ann@example.org,,"Ann ’Ö’, €",${HASH},true,"ROLE_ADMIN,ROLE_EDITOR"
,J. Smith,,{noop}old secret,false,
`;

async function imported(content, options = {}) {
  const { forum, db } = await startForum();
  const tally = await importUsers(forum, fileWith(content), options, () => {});
  const select = {
    email: true,
    loginName: true,
    displayName: true,
    disabled: true,
    roles: { select: { roleId: true }, orderBy: { roleId: 'asc' } },
  };
  return { tally, members: await db.member.findMany({ select, orderBy: { id: 'asc' } }) };
}

test('Spring Security’s tables arrive with their passwords and roles, once, and change no account', async () => {
  const url = await databaseWith(`
    CREATE TABLE users (username TEXT, password TEXT, enabled BOOLEAN);
    CREATE TABLE authorities (username TEXT, authority TEXT);
    INSERT INTO users VALUES ('Ann', '{bcrypt}${HASH}', TRUE), ('j.smith', '{noop}plain words', TRUE), ('odd', '{MD4}abc', TRUE), ('bob@example.org', '${HASH}', TRUE);
    INSERT INTO authorities VALUES ('Ann', 'ROLE_ADMIN'), ('j.smith', 'ROLE_EDITOR'), ('bob@example.org', 'ROLE_ADMIN');`);
  const { env, db, member, visitor } = await startForum();
  await member('Ann');
  await member('Olga', 'ADMIN');
  const bob = await member('Bob');
  const run = async (...flags) => (await stoa(['import', 'users', url, ...flags], env)).stdout;
  expect(await run('--dry-run')).toContain('This would import 3 members, 1 role.');
  expect(await run()).toBe(`Imported 3 members, 1 role.
Left out 1: accounts that are here already, and stay as they are.
odd must reset their password, as its format is unknown. They have no address, so make them a reset link under Administration.
Now staff: @ann_2, ADMIN.
`);
  expect(await run()).toContain('Imported 0 members.');
  expect(JSON.stringify(await db.password.findMany())).not.toMatch(/plain words|MD4/);

  const rolesAfter = async (name, password) =>
    (await visitor().logIn(name, password)).texts('.menu-items .tag').join();
  expect([
    await rolesAfter('ANN', 'old secret'),
    await rolesAfter('ann'),
    await rolesAfter('j.smith', 'plain words'),
  ]).toEqual(['Administrator', 'Member', 'EDITOR']);
  expect([await rolesAfter(bob.email, 'old secret'), await rolesAfter(bob.email)]).toEqual([
    '',
    'Member',
  ]);
  expect(JSON.stringify(await db.password.findMany())).not.toContain(HASH);
});

test('two queries fit another schema, and cannot write to it', async () => {
  const url = await databaseWith(
    `CREATE TABLE people (nick TEXT, pw TEXT, ok INTEGER, mail TEXT, rank TEXT); INSERT INTO people VALUES ('cat', '${HASH}', 1, 'Cat@Example.org', 'moderator');`,
  );
  const { env, guest } = await startForum();
  const run = (...flags) => stoa(['import', 'users', url, ...flags], env);
  expect((await run()).stderr).toContain('give --users-query');
  expect((await run('--users-query', 'DELETE FROM people RETURNING nick')).code).toBe(1);
  expect(
    (
      await run(
        '--users-query',
        'SELECT nick, pw, ok, mail FROM people;',
        '--roles-query',
        'SELECT nick, rank FROM people',
      )
    ).stdout,
  ).toContain('Now staff: @cat (cat@example.org), MODERATOR.');
  await guest.logIn('cat@example.org', 'old secret');
  expect(await guest.name()).toBe('cat');
});

test('a file as people save it gives what a clean one does', async () => {
  const { members } = await imported(CLEAN);
  expect(members).toEqual([
    {
      email: 'ann@example.org',
      loginName: null,
      displayName: 'Ann ’Ö’, €',
      disabled: false,
      roles: [1, 3, 4].map((roleId) => ({ roleId })),
    },
    {
      email: null,
      loginName: 'j. smith',
      displayName: 'J. Smith',
      disabled: true,
      roles: [{ roleId: 1 }],
    },
  ]);
  const separated = (mark) => CLEAN.replace(/("[^"]*")|,/g, (_, quoted) => quoted ?? mark);
  for (const content of [
    `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\uFEFF${separated('\t')}`, 'utf16le'),
    Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
    Buffer.from(separated(';').replaceAll('’', '\x92').replace('€', '\x80'), 'latin1'),
    `Email\n"Our members\n\n${CLEAN.replaceAll('\n', '\r,,,\r\r')}`,
    CLEAN.replace(/.*/, ' E-Mail ,User Name,DISPLAY_NAME,Password,Enabled,Roles,,')
      .replace('true', ' YES')
      .replace('false', '0'),
  ]) {
    expect((await imported(content)).members).toEqual(members);
  }
});

test('bad rows are named by line and cause, and stop everything unless they are to be skipped', async () => {
  const content =
    'Title\nemail,display name,enabled\na@example.org,A,"yes\n"\n\nnope,B,yes\nc@example.org,C,maybe\nA@example.org,D,\n,E,\nf@example.org,Smith, F,yes\ng@example.org,"G,\nh@example.org,H",\n';
  const { env, db } = await startForum();
  const { code, stderr } = await stoa(['import', 'users', fileWith(content)], env);
  expect([code, await db.member.count()]).toEqual([1, 0]);
  expect(stderr.split('\n').map((line) => line.slice(0, 28))).toEqual([
    'Line 6: email: Enter an e-ma',
    'Line 7: enabled: Use yes, no',
    'Line 8: Line 3 has the same ',
    'Line 9: email: Give an e-mai',
    'Line 10: It has more cells t',
    'Line 11: A cell runs on over',
    'stoa: Nothing was imported. ',
    '',
  ]);
  expect((await imported(content, { skipInvalid: true })).members).toMatchObject([
    { displayName: 'A' },
  ]);
  const cyrillic = Buffer.from('email,name\na@example.org,\xc0\xed\xed\xe0', 'latin1');
  await expect(imported(cyrillic)).rejects.toThrow('give --encoding');
  expect((await imported(cyrillic, { encoding: 'windows-1251' })).members).toMatchObject([
    { displayName: 'Анна' },
  ]);
  const names = ['Þóra Guðrún', 'Žák', 'Björn', 'Müller', 'Françoise'];
  const western = `email,name\n${names.map((name, n) => `user${n}@example.org,${name}\n`).join('')}`;
  expect(
    (await imported(toWindows1252(western))).members.map(({ displayName }) => displayName),
  ).toEqual(names);
  // The first accent comes after the first piece that is read.
  const late = `email,name\n${'\n'.repeat(70_000)}zoe@example.org,Zoë and the others\n`;
  for (const encoding of ['utf8', 'latin1', 'utf16le'])
    expect((await imported(Buffer.from(late, encoding))).members).toMatchObject([
      { displayName: 'Zoë and the others' },
    ]);
  await expect(imported('name,age\nAnn,3')).rejects.toThrow('"email" or "username"');
  await expect(imported('email,name\na@example.org,"Ann\nb@example.org,Bob')).rejects.toThrow(
    'never closed',
  );
});
