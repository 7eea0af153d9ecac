import { expect, test } from 'vitest';
import { importMybb } from '../../src/importers/mybb/import.js';
import { folderWith, loggedIn, secretsOf, smallPng, summaryOf } from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { mybbDump, NO_RIGHTS, user, withSecrets } from '../support/mybb.js';

const shut = (fid, ...gids) => gids.map((gid) => ({ fid, gid, ...NO_RIGHTS }));

async function imported(rows, options) {
  const site = await startForum();
  const summary = await summaryOf(importMybb, site, mybbDump(rows), options);
  const secrets = async (name) => secretsOf(site, name ? await loggedIn(site, name) : site.guest);
  return { ...site, site, summary, secrets };
}

test('nobody reads more than on the board, and what Stoa cannot express is closed and named', async () => {
  const { summary, secrets, site, member } = await imported(
    withSecrets(
      [
        { fid: 2, name: 'club' },
        { fid: 3, name: 'inherited', pid: 2 },
        { fid: 4, name: 'locked', password: 'x' },
        { fid: 5, name: 'underlock', pid: 4 },
        { fid: 6, name: 'tickets' },
        { fid: 7, name: 'off', active: 0 },
        { fid: 8, name: 'trusted' },
        { fid: 9, name: 'open', pid: 2 },
      ],
      {
        users: [user(4, 'Cy', { usergroup: 9 })],
        forumpermissions: [
          ...shut(2, 1, 2, 9),
          ...shut(6, 1, 9),
          { fid: 6, gid: 2, canonlyviewownthreads: 1 },
          ...shut(8, 1, 9),
          { fid: 9, gid: 1 },
        ],
      },
    ),
  );
  expect(await secrets()).toBe('open');
  expect(await secrets('Ann')).toBe('open trusted');
  expect(await secrets('Bob')).toBe('club inherited open tickets trusted');
  expect(await secrets('Cy')).toBe('open');
  expect(await secretsOf(site, await member('New'))).toBe('open');
  for (const words of [
    '"locked" than before, because it had a password',
    '"underlock" than before, because it had a password',
    '"tickets" than before, because some could read only their own',
    '"off" than before, because it was not active',
    'have the role "Readers of trusted"',
    '"open" has moved up in the tree',
  ])
    expect(summary).toContain(words);
});

test('a heading is hidden with all that it holds, and a deep or circular tree still arrives', async () => {
  const deep = Array.from({ length: 7 }, (_, n) => ({
    fid: 10 + n,
    pid: n ? 9 + n : 0,
    name: `level${n}`,
  }));
  const rows = withSecrets([
    ...deep,
    { fid: 30, pid: 31, name: 'hen' },
    { fid: 31, pid: 30, name: 'egg' },
  ]);
  rows.forums.push({ fid: 2, type: 'c', name: 'Backroom' }, { fid: 3, pid: 2, name: 'Inner' });
  const { guest, site, summary, secrets } = await imported({
    ...rows,
    forumpermissions: shut(3, 1, 2, 9),
  });
  expect((await secrets()).split(' ')).toHaveLength(9);
  expect(summary).toContain('"level6" has moved up in the tree, as categories go 6 deep');
  expect((await guest.get('/categories')).text).not.toContain('Backroom');
  expect(
    (await (await loggedIn(site, 'Bob')).get('/forum-3.html')).texts('.breadcrumbs li'),
  ).toContain('Backroom');
});

test('a forum’s moderators see what waits there and below, and nowhere else', async () => {
  const rows = withSecrets([
    { fid: 2, name: 'own' },
    { fid: 3, pid: 2, name: 'below' },
    { fid: 4, name: 'other' },
  ]);
  const { secrets } = await imported({
    ...rows,
    posts: rows.posts.map((post) => ({ ...post, visible: 0 })),
    moderators: [
      { fid: 2, id: 2 },
      { fid: 4, id: 8, isgroup: 1 },
    ],
  });
  expect([await secrets(), await secrets('Ann'), await secrets('Bob')]).toEqual([
    '',
    'below own',
    'other',
  ]);
});

test('a closed board stays closed, until its owner says otherwise', async () => {
  const rows = withSecrets([{ fid: 2, name: 'talk' }], {
    settings: [
      { name: 'forcelogin', value: '1' },
      { name: 'disableregs', value: '1' },
    ],
  });
  const { guest, site, summary, secrets } = await imported(rows);
  expect(summary).toMatch(/for members only[^]*Registration was closed/);
  expect((await guest.get('/thread-2.html')).url).toContain('/login?next=%2Fthread-2.html');
  expect((await guest.get('/no-such-page')).status).toBe(404);
  expect(await secrets('Ann')).toBe('talk');
  await (await loggedIn(site, 'Root')).submit('/admin/settings', 'Save', { membersOnly: [] });
  await summaryOf(importMybb, site, mybbDump(rows));
  expect([(await guest.get('/')).url.includes('login'), await secrets()]).toEqual([false, '']);
});

test('files that the board kept from guests need a login, pictures too', async () => {
  const files = folderWith({ 'uploads/a': 'Notes', 'uploads/b': await smallPng() });
  const rows = withSecrets(
    [
      { fid: 2, name: 'open' },
      { fid: 3, name: 'strict' },
    ],
    {
      forumpermissions: [
        { fid: 2, gid: 1, candlattachments: 0 },
        { fid: 3, gid: 2, candlattachments: 0 },
      ],
      attachments: [
        { aid: 1, pid: 2, filename: 'notes.txt', attachname: 'a' },
        { aid: 2, pid: 2, filename: 'dot.png', attachname: 'b' },
        { aid: 3, pid: 3, filename: 'kept.txt', attachname: 'a' },
        { aid: 4, pid: 2, filename: 'unapproved.txt', attachname: 'a', visible: 0 },
        { aid: 5, pid: 2, filename: 'outside.txt', attachname: '../../../etc/hostname' },
      ],
    },
  );
  const { guest, site, summary, script } = await imported(rows, { files });
  expect(summary).toMatch(
    /2 attachment\n1 files that some readers.*\n1 attachments that were not approved\n1 files that are not in/,
  );
  expect((await guest.get('/attachment.php?aid=2')).url).toContain('/login');
  expect((await (await script()).get('/attachments/1/content')).status).toBe(401);
  const login = await guest.get('/attachment.php?aid=1');

  expect((await login.submit('Log in', { username: 'Ann', password: 'secret' })).html).toBe(
    'Notes',
  );

  expect(await summaryOf(importMybb, site, mybbDump(rows), { files, allFiles: true })).toContain(
    '1 attachment',
  );
  await (await loggedIn(site, 'Root')).submit('/admin/settings', 'Save', { guestDownloads: 'on' });
  expect((await site.visitor().get('/attachment.php?aid=3')).html).toBe('Notes');
});

test('a forum of the same name takes the place of General only while that is unused', async () => {
  const general = withSecrets([
    { fid: 2, name: 'General' },
    { fid: 3, name: 'Staff' },
  ]);
  const { db } = await imported(general);
  expect((await db.category.findMany()).map(({ name }) => name).sort()).toEqual([
    'General',
    'Staff',
    'Staff 2',
    'Talk',
  ]);
});
