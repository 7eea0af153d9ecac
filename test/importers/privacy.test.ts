// Nobody reads more than before. SMF and mailing lists have theirs beside their other tests.

import { expect, test } from 'vitest';
import { importDiscourse } from '../../src/importers/discourse/import.js';
import { importMybb } from '../../src/importers/mybb/import.js';
import { importPhpbb } from '../../src/importers/phpbb/import.js';
import { importStackExchange } from '../../src/importers/stackexchange/import.js';
import { importUsers } from '../../src/importers/users/import.js';
import { pgDump, shortNameOf, tar } from '../support/discourse.js';
import { dumpFile, folderWith, loggedIn, readBy, smallPng, summaryOf } from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { mybbTables, NO_RIGHTS, user, withSecrets } from '../support/mybb.js';
import { boardSql } from '../support/phpbb.js';
import { databaseWith, fileWith } from '../support/sources.js';

test('phpBB: hidden groups, a leader without the group’s rights, and a deleted message', async () => {
  const site = await startForum();
  const board = await databaseWith(`${boardSql()}
    DELETE FROM bb_posts WHERE topic_id <> 11;
    UPDATE bb_posts SET post_text = 'hush-club';
    ALTER TABLE bb_groups ADD group_skip_auth INTEGER;
    ALTER TABLE bb_user_group ADD group_leader INTEGER;
    UPDATE bb_groups SET group_type = 2, group_name = 'hush-hidden', group_skip_auth = 1 WHERE group_id = 8;
    INSERT INTO bb_groups VALUES (9, 0, 'hush-listed', 0);
    UPDATE bb_user_group SET user_pending = 0, group_leader = 1 WHERE user_id = 5;
    INSERT INTO bb_user_group VALUES (9, 5, 0, 0);
    DELETE FROM bb_privmsgs_to WHERE msg_id = 2 AND user_id = 4;`);
  await summaryOf(importPhpbb, site, board, {
    prefix: 'bb_',
    files: folderWith({ 'files/2_abc': 'Barley' }),
  });
  const [leader, brewer] = [
    await loggedIn(site, 'Zoë', "it's me"),
    await loggedIn(site, 'j. brewer & son', 'test'),
  ];
  expect(await readBy(site, leader, brewer)).toEqual([
    ' | listed',
    'first | listed',
    'club first | hidden listed',
  ]);
});

test('MyBB: groups off the team’s page, closed profiles, pictures, and messages in the trash', async () => {
  const site = await startForum();
  const message = (pmid, uid, text, folder) => ({
    pmid,
    uid,
    toid: 3,
    message: `hush-${text}`,
    folder,
  });
  const tables = mybbTables(
    withSecrets(
      [
        { fid: 2, name: 'open' },
        { fid: 3, name: 'strict' },
        { fid: 4, name: 'secret' },
      ],
      {
        usergroups: [
          { gid: 10, title: 'hush-team', showforumteam: 1 },
          { gid: 11, title: 'hush-suspects' },
        ],
        users: [
          user(4, 'hush-lurker', { additionalgroups: '10,11' }),
          user(5, 'Denied', { usergroup: 9 }),
        ],
        forumpermissions: [
          { fid: 2, gid: 1, candlattachments: 0 },
          { fid: 3, gid: 2, candlattachments: 0 },
          ...[1, 9].map((gid) => ({ fid: 4, gid, ...NO_RIGHTS })),
        ],
        attachments: [
          { aid: 1, pid: 2, filename: 'hush-picture.png', attachname: 'a' },
          { aid: 2, pid: 3, filename: 'hush-guarded.png', attachname: 'a' },
        ],
        privatemessages: [
          message(1, 3, 'received', 1),
          message(2, 3, 'binned', 4),
          message(3, 2, 'binned', 2),
        ],
      },
    ),
  );
  tables.usergroups = tables.usergroups.map((row) =>
    row.gid === 1 ? { ...row, canviewprofiles: 0 } : row,
  );
  await summaryOf(importMybb, site, dumpFile('mybb_', tables), {
    files: folderWith({ 'uploads/a': await smallPng() }),
  });
  expect(await readBy(site, 'Ann', 'Bob')).toEqual([
    'open strict | ',
    'binned open secret strict | lurker picture team',
    'open received secret strict | lurker picture team',
  ]);
  expect(await site.db.role.findFirst({ where: { name: 'Readers of secret' } })).toMatchObject({
    isPublic: false,
  });
});

test('a board that was switched off arrives open, and the summary says so', async () => {
  const site = await startForum();
  const mybb = (value) => {
    const tables = mybbTables(withSecrets([{ fid: 2, name: 'open' }]));
    tables.settings = [...tables.settings, { name: 'boardclosed', value }];
    return summaryOf(importMybb, site, dumpFile('mybb_', tables));
  };
  expect(await mybb('1')).toContain('The board was switched off');
  expect(await readBy(site)).toEqual(['open | ']);
  expect(await mybb('0')).not.toContain('switched off');
  const phpbb = await databaseWith(`${boardSql()}
    INSERT INTO bb_config (config_name, config_value) VALUES ('board_disable', '1');`);
  expect(await summaryOf(importPhpbb, site, phpbb, { prefix: 'bb_' })).toContain('switched off');
});

test('Discourse: nothing for guests until --public, and then only what the site showed', async () => {
  const site = await startForum();
  const sha1 = 'b1'.repeat(20);
  const groups = [
    { id: 42, name: 'hush-listed' },
    { id: 43, name: 'hush-hidden', visibility_level: 3 },
    { id: 44, name: 'hush-unlisted', members_visibility_level: 2 },
  ];
  const rows = {
    site_settings: [{ name: 'whispers_allowed_groups', value: '1' }],
    users: [
      { id: 5, username: 'shy' },
      { id: 6, username: 'cy' },
    ],
    groups: groups.map((group) => ({ ...group, automatic: false })),
    group_users: groups.map(({ id }) => ({ group_id: id, user_id: 6 })),
    user_profiles: [
      { user_id: 5, bio_raw: 'hush-shy' },
      { user_id: 6, bio_raw: 'hush-bio' },
    ],
    user_options: [{ user_id: 5 }],
    topics: [{ id: 1 }],
    posts: [
      { id: 1, user_id: 5, raw: `hush-open [a|attachment](upload://${shortNameOf(sha1)}.txt)` },
      { id: 2, user_id: 6, post_number: 2, raw: 'Me too' },
      { id: 3, post_number: 3, post_type: 4, raw: 'hush-whisper' },
    ],
    uploads: [
      {
        id: 1,
        sha1,
        url: `/uploads/default/original/1X/${sha1}.txt`,
        original_filename: 'hush-file.txt',
      },
    ],
  };
  const backup = fileWith(
    await tar(rows, [[{ name: `uploads/default/original/1X/${sha1}.txt` }, 'Barley']]),
    'backup.tar',
  );
  const all = 'bio file hidden listed shy unlisted';
  expect(await summaryOf(importDiscourse, site, backup)).toContain('again with --public');
  expect(await readBy(site, 'bob', 'mod', 'root')).toEqual([
    ' | ',
    'open | bio file',
    `open | ${all}`,
    `open whisper | ${all}`,
  ]);
  await summaryOf(importDiscourse, site, backup, { public: true });
  expect(await readBy(site)).toEqual(['open | bio file listed']);

  const closed = await startForum();
  const dump = pgDump({ ...rows, site_settings: [{ name: 'login_required' }] });
  await summaryOf(importDiscourse, closed, fileWith(dump), { public: true });
  expect((await closed.guest.get('/t/1')).url).toContain('/login');
});

test('Stack Exchange: no deleted post and nobody who never wrote, and a category keeps its access', async () => {
  const site = await startForum();
  const row = (more) => `<row CreationDate="2014-02-01T10:00:00.000" ${more}/>`;
  const dump = (first, word) =>
    folderWith({
      'Users.xml': `<all>${row('Id="7" DisplayName="Zoë" AboutMe="hush-bio"')}${row('Id="8" DisplayName="hush-lurker"')}</all>`,
      'Comments.xml': '<all></all>',
      'Posts.xml': `<all>${row(`Id="${first}" PostTypeId="1" OwnerUserId="7" Title="Hops" Body="hush-${word}"`)}
        ${row(`Id="${first + 1}" PostTypeId="2" ParentId="${first}" Body="hush-deleted" DeletionDate="2015-01-01T00:00:00.000"`)}</all>`,
    });
  await summaryOf(importStackExchange, site, dump(1, 'open'), { category: 'Questions' });
  await summaryOf(importStackExchange, site, dump(3, 'staff'), { category: 'Staff' });
  expect(await readBy(site)).toEqual(['open | bio']);
});

test('a list of accounts: guests learn no name, and members no role', async () => {
  const site = await startForum();
  const csv = 'username,display name,password,roles\nann,hush-name,{noop}secret,ROLE_hush-debtor\n';
  await summaryOf(importUsers, site, fileWith(csv));
  expect(await readBy(site, await site.member('Bob'), 'ann')).toEqual([
    ' | ',
    ' | name',
    ' | debtor name',
  ]);
});
