import { expect, test } from 'vitest';
import { importSmf } from '../../src/importers/smf/import.js';
import { folderWith, loggedIn, readBy, secretsOf, smallPng, summaryOf } from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { hash, member, settings, smfDump } from '../support/smf.js';

async function imported(rows, options) {
  const site = await startForum();
  const dump = smfDump(rows);
  const again = () => summaryOf(importSmf, site, dump, options);
  return { ...site, site, again, summary: await again() };
}

const topic = (id, board, more) => ({ id_topic: id, id_board: board, id_first_msg: id, ...more });
const message = (id, body, more) => ({ id_msg: id, id_topic: id, body, ...more });

test('a 2.0 board keeps its passwords, markup, files and links', async () => {
  const files = folderWith({
    'attachments/1_abc': 'Hashed',
    [`old/2_My_notes_txt${hash('md5', 'My_notes.txt')}`]: 'Older',
    'avatars/Actors/a.png': await smallPng(),
  });
  const { site, guest, summary } = await imported(
    {
      settings: settings({
        attachmentUploadDir: 'a:2:{i:1;s:20:"/var/www/attachments";i:2;s:12:"/var/www/old";}',
      }),
      members: [member(4, 'Star', { avatar: 'Actors/a.png' })],
      topics: [topic(1, 1), topic(2, 1, { locked: 1 })],
      messages: [
        message(1, 'Café&#146;s<br />&#91;b]typed[/b] [tt]a*b[/tt] :) (see 8)', {
          subject: 'A &amp; B',
        }),
        message(3, '[quote author=Jörg &amp; Co link=topic=1.msg1#msg1 date=1]Old[/quote]', {
          id_topic: 1,
          subject: 'Re: A &amp; B',
        }),
        message(2, '[iurl]http://example.org/index.php?topic=1.0[/iurl]', { icon: 'moved' }),
      ],
      attachments: [
        { id_attach: 1, id_msg: 1, filename: 'a.txt', file_hash: 'abc' },
        { id_attach: 2, id_msg: 1, filename: 'My notes.txt', id_folder: 2 },
      ],
    },
    { files },
  );
  expect(summary).toContain('1 redirect, 2 attachment, 1 icon');
  const page = await guest.get('/index.php?PHPSESSID=x&topic=2.0');
  expect([page.texts('h1'), page.posts]).toEqual([
    ['A & B'],
    ['Café’s [b]typed[/b] a*b 🙂 (see 😎', 'Jörg & Co wrote: Old'],
  ]);
  expect(page.$('blockquote a').attr('href')).toBe('/posts/1');
  expect((await loggedIn(site, "o'neil")).refusal).toBe('');
  const jorg = await loggedIn(site, 'jörg');
  expect((await jorg.get('/index.php?action=dlattach;topic=1.0;attach=2')).html).toBe('Older');
  expect((await jorg.get('/index.php?action=profile;user=J%C3%96RG')).texts('h1')).toEqual([
    'Jörg & Co',
  ]);
  expect((await guest.get('/index.php?topic=99.0')).status).toBe(404);
  expect((await guest.get('/index.php?action=help')).landedAt).toBe('/');
});

test('denials, post counts, moderators and the recycle board decide who reads', async () => {
  const boards = [
    { name: 'denied', member_groups: '0', deny_member_groups: '9' },
    { name: 'veterans', member_groups: '5' },
    { name: 'child', id_parent: 3, member_groups: '0' },
    { name: 'bin' },
    { name: 'parent' },
    { name: 'waiting', id_parent: 6 },
  ].map((board, at) => ({ id_board: at + 2, ...board }));
  const { site, summary } = await imported({
    settings: settings({ deny_boards_access: '1', recycle_enable: '1', recycle_board: '5' }),
    members: [member(4, 'Denied', { additional_groups: '9' })],
    boards,
    moderators: [{ id_board: 6, id_member: 2 }],
    topics: boards.map(({ id_board: id }) => topic(id, id)),
    messages: boards.map(({ id_board: id, name }) =>
      message(id, `hush-${name}`, { approved: Number(name !== 'waiting') }),
    ),
    personal_messages: [{ body: 'hush-note' }],
    pm_recipients: [{ id_member: 4 }],
  });
  const secrets = async (name) => secretsOf(site, await loggedIn(site, name));
  expect(await secretsOf(site, site.guest)).toBe('parent');
  expect(await secrets('JÖRG')).toBe('child denied parent');
  expect(await secrets("O'Neil")).toBe('child denied parent veterans');
  expect(await secrets('Denied')).toBe('child note parent');
  expect(summary).toMatch(/"denied" had a denial[^]*Choose the moderators of "parent"/);
});

test('nobody reads more than on the board: groups, profiles, files and deleted messages', async () => {
  const { site } = await imported(
    {
      membergroups: [
        { id_group: 10, group_name: 'hush-shown' },
        { id_group: 11, group_name: 'hush-invisible', hidden: 2 },
        { id_group: 12, group_name: 'hush-additional' },
      ],
      members: [
        member(4, 'Poster', { id_group: 10, additional_groups: '12', signature: 'hush-signed' }),
        member(5, 'Lurker', { id_group: 11, real_name: 'hush-lurker' }),
      ],
      topics: [topic(1, 1)],
      messages: [message(1, 'hush-open', { id_member: 4 })],
      attachments: [{ id_attach: 1, id_msg: 1, filename: 'hush-picture.png', file_hash: 'a' }],
      board_permissions: [10, 11].map((id_group) => ({ id_group, permission: 'view_attachments' })),
      personal_messages: [
        { id_pm: 1, id_member_from: 2, deleted_by_sender: 1, body: 'hush-received' },
        { id_pm: 2, id_member_from: 2, body: 'hush-sent' },
      ],
      pm_recipients: [{ id_member: 3 }, { id_pm: 2, id_member: 3, deleted: 1 }],
    },
    { files: folderWith({ 'attachments/1_a': await smallPng() }) },
  );
  expect(await readBy(site, 'JÖRG', "O'Neil")).toEqual([
    'open | shown signed',
    'open sent | lurker picture shown signed',
    'open received | lurker picture shown signed',
  ]);
});

test('bans by address and of posting arrive, and a secret count stays secret', async () => {
  const { site, guest, summary } = await imported({
    ban_groups: [
      { id_ban_group: 1, cannot_access: 1, reason: 'Spam' },
      { id_ban_group: 2, cannot_post: 1 },
    ],
    ban_items: [
      { id_ban_group: 1, email_address: 'm2@%' },
      { id_ban_group: 2, id_member: 3 },
    ],
    topics: [topic(1, 1, { id_poll: 1 })],
    messages: [message(1, 'Vote')],
    polls: [{ hide_results: 2, expire_time: 4_000_000_000 }],
    poll_choices: [{}],
  });
  expect((await loggedIn(site, 'JÖRG')).refusal).toContain('Reason: Spam');
  expect((await (await loggedIn(site, "O'Neil")).get('/')).text).toContain(
    'You can read, but not write',
  );
  expect((await guest.get('/index.php/topic,1.0.html')).text).toContain('Ann 0 votes');
  expect(summary).toContain('votes that were still secret');
});

test('a deleted member’s names leave the quotations and the old links, and a later run does not bring them back', async () => {
  const rows = {
    topics: [topic(1, 1)],
    messages: [message(1, '[quote author=Jörg &amp; Co]Old[/quote]')],
  };
  const { site, db, guest, again } = await imported(rows);
  const { id } = await db.member.findFirst({ where: { loginName: 'jörg' } });
  await (
    await loggedIn(site, 'Root')
  ).post(`/admin/members/${id}/deletion`, { posts: 'anonymise' });
  expect(await again()).toContain('0 member');
  expect((await guest.get('/index.php?topic=1')).posts).toEqual(['Former member wrote: Old']);
  expect(await db.imported.count({ where: { sourceId: { contains: 'jörg' } } })).toBe(0);
});

test('a recycled topic is one removal, and a post of it that was never approved another', async () => {
  const { site } = await imported({
    settings: settings({ recycle_enable: '1', recycle_board: '1' }),
    topics: [topic(1, 1)],
    messages: [1, 0, 1].map((approved, at) => message(at + 1, 'Text', { id_topic: 1, approved })),
  });
  const stored = await site.db.post.findMany({ orderBy: { id: 'asc' } });
  expect(stored.map(({ removalId }) => removalId)).toEqual([1, 2, 1]);
});
