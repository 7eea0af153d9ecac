// An invented board, in the columns that the importer reads.

import { createHash } from 'node:crypto';
import bcrypt from 'bcrypt';
import { expect } from 'vitest';
import { stoa } from './command.js';
import { folderWith, loggedIn, smallPng } from './dumps.js';
import { startForum } from './forum.js';

const T = 1_500_000_000;
const md5 = (text) => createHash('md5').update(text).digest('hex');
const php = (text) => bcrypt.hashSync(text, 4).replace('$2b$', '$2y$');

function tables(isOld) {
  const approved = (kind) => (isOld ? `${kind}_approved` : `${kind}_visibility`);
  // 3.0 deletes for good, so there a deleted post stands in as an unapproved one.
  const deleted = isOld ? 0 : 2;
  // phpass of "test", whose last 22 characters bcrypt has hashed again.
  const outer = php('qrz8PvztXlL3.daw4U0zI1');
  const wrapped = `$H\\2y$9isfrtKXW$04\\${outer.slice(7, 29)}$${outer.slice(29)}`;
  const text = (old, xml) => (isOld ? old : xml);
  return {
    config: [
      'config_name config_value',
      ...Object.entries({
        version: isOld ? '3.0.14' : '3.3.15',
        board_startdate: '1',
        upload_path: 'files',
        avatar_path: 'images/avatars/upload',
        avatar_salt: 'salt',
      }),
    ],
    groups: [
      'group_id group_type group_name',
      [1, 3, 'GUESTS'],
      [2, 3, 'REGISTERED'],
      [4, 3, 'GLOBAL_MODERATORS'],
      [8, 1, 'Admin'],
    ],
    users: [
      'user_id user_type username user_email user_password user_pass_convert user_regdate user_avatar user_avatar_type',
      [1, 2, 'Anonymous', '', '', 0, T, '', ''],
      [
        2,
        3,
        'Founder',
        'founder@example.org',
        php('Tom &amp; &quot;Jerry&quot;'),
        0,
        T,
        '2_99.png',
        isOld ? '1' : 'avatar.driver.upload',
      ],
      [3, 2, 'Google [Bot]', '', '', 0, T, '', ''],
      [
        4,
        0,
        'J. Brewer &amp; Son',
        'shared@example.org',
        wrapped,
        0,
        T,
        'https://example.org/me.png',
        isOld ? '2' : 'avatar.driver.remote',
      ],
      [
        5,
        0,
        'Zoë',
        'shared@example.org',
        (isOld ? '' : '$CP$') + md5("it\\'s me"),
        Number(isOld),
        T,
        '',
        '',
      ],
      [6, 0, 'Troll', 'troll@example.org', `$CP$${php(md5('secret'))}`, 0, T, '', ''],
      [7, 1, 'Sleeper', 'sleeper@example.org', 'unheard-of', 0, T, '', ''],
    ],
    user_group: ['group_id user_id user_pending', [8, 4, 0], [8, 5, 1]],
    banlist: [
      'ban_userid ban_ip ban_email ban_end ban_exclude ban_reason ban_give_reason',
      [6, '', '', 0, 0, 'Private note', 'Trolling'],
      [5, '', '', T, 0, '', ''],
      [0, '192.0.2.1', '', 0, 0, '', ''],
    ],
    acl_options: [
      'auth_option_id auth_option',
      [1, 'f_list'],
      [2, 'f_read'],
      [3, 'f_reply'],
      [4, 'f_post'],
    ],
    acl_roles_data: [
      'role_id auth_option_id auth_setting',
      [1, 1, 1],
      [1, 2, 1],
      ...[1, 2, 3, 4].map((option) => [2, option, 1]),
    ],
    acl_groups: [
      'group_id forum_id auth_option_id auth_role_id auth_setting',
      ...[1, 2, 4, 5].flatMap((forum) => [
        [1, forum, 0, 1, 0],
        [2, forum, 0, 2, 0],
      ]),
      [8, 3, 0, 2, 0],
    ],
    acl_users: ['user_id forum_id auth_option_id auth_role_id auth_setting', [1, 5, 2, 0, 0]],
    forums: [
      'forum_id left_id right_id forum_type forum_status forum_name forum_desc forum_desc_uid forum_password',
      [1, 1, 10, 0, 0, 'Heading', '', '', ''],
      [
        2,
        2,
        3,
        1,
        0,
        'Malt &amp; hops',
        text('[b:u1]All[/b:u1] of it', '<r><B><s>[b]</s>All<e>[/b]</e></B> of it</r>'),
        'u1',
        '',
      ],
      [3, 4, 5, 1, 0, 'General', '', '', ''],
      [4, 6, 7, 1, 0, 'Cellar', '', '', 'hash'],
      [5, 8, 9, 1, 0, 'Lounge', '', '', ''],
    ],
    topics: [
      `topic_id forum_id topic_title topic_type topic_status topic_first_post_id poll_title ${approved('topic')}`,
      [10, 2, 'Ale &amp; &quot;lager&quot; &#127866;', 1, 0, 100, 'Which?', 1],
      [11, 3, 'hush-club', 0, 1, 130, '', 1],
      [12, 4, 'hush-cellar', 0, 0, 131, '', 1],
      [13, 5, 'hush-lounge', 0, 0, 132, '', 1],
      [14, 2, 'hush-unapproved', 0, 0, 133, '', 0],
      [15, 0, 'hush-global', 3, 0, 134, '', 1],
    ],
    poll_options: ['poll_option_id topic_id poll_option_text poll_option_total', [1, 10, 'Ale', 3]],
    posts: [
      `post_id topic_id poster_id post_username post_time post_subject post_text bbcode_uid ${approved('post')}`,
      [
        100,
        10,
        2,
        '',
        T,
        'Ale &amp; &quot;lager&quot; &#127866;',
        text(
          '[i:u1]Café[/i:u1] 2 * 3 &lt; 7',
          '<r><I><s>[i]</s>Café<e>[/i]</e></I> 2 * 3 &lt; 7</r>',
        ),
        'u1',
        1,
      ],
      [101, 10, 6, '', T + 1, '', 'hush-held', '', 0],
      [102, 10, 6, '', T + 2, '', 'hush-deleted', '', deleted],
      ...Array.from({ length: 22 }, (_, n) => [
        103 + n,
        10,
        1,
        'Passer-by',
        T + 3 + n,
        n ? 'Re: Ale' : 'Stout instead',
        `Reply ${n}`,
        '',
        1,
      ]),
      ...[11, 12, 13, 14, 15].map((topic) => [
        119 + topic,
        topic,
        4,
        '',
        T,
        '',
        'hush-text',
        '',
        1,
      ]),
      [140, 99, 4, '', T, '', 'Lost', '', 1],
    ],
    privmsgs: [
      'msg_id root_level author_id message_time message_subject message_text bbcode_uid to_address bcc_address',
      [1, 0, 2, T, 'Keys', 'hush-first', '', 'u_4', 'u_5'],
      [2, 1, 4, T + 1, 'Re: Keys', 'hush-answer', '', 'u_2', ''],
    ],
    privmsgs_to: ['msg_id user_id', [1, 2], [1, 4], [1, 5], [2, 2], [2, 4]],
    attachments: [
      'attach_id post_msg_id in_message is_orphan physical_filename real_filename attach_comment',
      [1, 100, 0, 0, '2_abc', 'Rezept &amp; mehr.doc', 'Our recipe'],
      [2, 2, 1, 0, '2_abc', 'hush-file.txt', ''],
      [3, 100, 0, 0, 'gone', 'gone.txt', ''],
      [4, 0, 0, 1, '2_abc', 'orphan.txt', ''],
    ],
  };
}

/** `backslash` is how the database writes one inside quotes. */
export function boardSql({ isOld = false, backslash = '\\' } = {}) {
  const literal = (value) =>
    typeof value === 'number'
      ? value
      : `'${value.replaceAll("'", "''").replaceAll('\\', backslash)}'`;
  return Object.entries(tables(isOld))
    .map(([name, [columns, ...rows]]) => {
      const types = columns
        .split(' ')
        .map((column, at) => `${column} ${typeof rows[0][at] === 'number' ? 'INTEGER' : 'TEXT'}`);
      return `CREATE TABLE bb_${name} (${types}); INSERT INTO bb_${name} VALUES ${rows.map((row) => `(${row.map(literal)})`)};`;
    })
    .join('\n');
}

const boardFolder = async () =>
  folderWith({ 'files/2_abc': 'Barley', 'images/avatars/upload/salt_2.png': await smallPng() });

/** Imports the board at this URL, and checks all that its members would notice. */
export async function expectBoardToArrive(url) {
  const { env, guest, visitor, db } = await startForum();
  const run = async (...flags) => {
    const { stdout, stderr, code } = await stoa(
      ['import', 'phpbb', url, '--prefix', 'bb_', ...flags],
      env,
    );
    expect(code, stderr).toBe(0);
    return stdout;
  };
  const dry = await run('--dry-run');
  expect([await db.member.count(), await db.category.count()]).toEqual([0, 2]);
  const report = await run();
  expect(report).toBe(dry.replace('Nothing was changed. This would import', 'Imported'));
  for (const words of [
    '6 threads, 33 posts, 6 members',
    '2: bots',
    'Now staff: @founder',
    'sleeper@example.org must reset',
    '--files was not given',
    'read "Cellar"',
  ])
    expect(report).toContain(words);
  expect(await run('--files', await boardFolder())).toContain(
    'Imported 0 threads, 0 posts, 0 members, 2 attachments, 1 icon.',
  );
  expect([await db.outbox.count(), await db.event.count()]).toEqual([0, 0]);

  const thread = await guest.get('/viewtopic.php?f=2&t=10');
  expect(thread.texts('h1')).toEqual(['Ale & "lager" 🍺']);
  expect(thread.posts.slice(0, 3)).toEqual([
    'Café 2 * 3 < 7 Rezept & mehr.doc: Our recipe',
    'Stout instead Reply 0',
    'Reply 1',
  ]);
  expect(thread.texts('.poll').join()).toMatch(/^Which\? Ale 3 votes/);
  expect((await thread.follow('Rezept & mehr.doc')).html).toBe('Barley');
  expect((await guest.get('/download/file.php?id=1')).html).toBe('Barley');
  const late = await guest.get('/viewtopic.php?p=124');
  expect([late.url, late.texts(`#${late.landedAt.split('#')[1]} .post-body`)]).toEqual([
    expect.stringContaining('page=2'),
    ['Reply 21'],
  ]);
  expect((await guest.get('/viewtopic.php?t=10&start=20')).landedAt).toContain('page=2');
  expect((await guest.get('/viewforum.php?f=2')).text).toMatch(
    /^Categories ?Heading Malt & hops All of it .* Pinned/,
  );
  expect((await guest.get('/viewforum.php?f=1')).texts('.sub-categories a')).toEqual([
    'Malt & hops',
  ]);
  expect(
    (await guest.get('/memberlist.php?mode=viewprofile&u=2')).$('.profile img').attr('src'),
  ).not.toContain('default');

  const as = (name, password) => loggedIn({ visitor }, name, password);
  const [founder, brewer, zoe] = [
    await as('founder@example.org', ' Tom & "Jerry" '),
    await as('j. brewer & son', 'test'),
    await as('Zoë', "it's me"),
  ];
  async function secrets(person) {
    const links = (await person.get('/search?q=hush')).$('.hit h2 a').toArray();
    const pages = await Promise.all(links.map(({ attribs }) => person.get(attribs.href)));
    const words = pages.flatMap((page) =>
      page
        .texts('h1, .post-body')
        .join(' ')
        .match(/(?<=hush-)\w+/g),
    );
    return [...new Set(words)].sort().join(' ');
  }
  expect(await secrets(guest)).toBe('global text');
  expect(await secrets(zoe)).toBe('first global lounge text');
  expect(await secrets(brewer)).toBe('answer club first global lounge text unapproved');
  expect(await secrets(founder)).toContain('cellar club');
  expect((await brewer.get('/admin')).status).toBe(403);
  expect((await as('founder', 'Tom & "Jerry"')).refusal).toBe('');
  expect((await (await brewer.get('/messages')).follow('Keys')).text).not.toContain('Zoë');
  expect((await as('troll', 'secret')).refusal).toContain('until further notice. Reason: Trolling');
  expect((await db.password.findFirst({ where: { member: { handle: 'zoë' } } })).hash).toMatch(
    /^\{bcrypt-sha256\}/,
  );
}
