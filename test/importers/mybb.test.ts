import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { importMybb } from '../../src/importers/mybb/import.js';
import { stoa } from '../support/command.js';
import {
  folderWith,
  loggedIn,
  mysqlDump,
  secretsOf,
  smallPng,
  summaryOf,
} from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { mybbDump, mybbTables, user } from '../support/mybb.js';
import { fileWith } from '../support/sources.js';

const BOARD = 'https://www.example.org/board';
const thread = (...messages) => ({
  threads: [{ tid: 5, firstpost: 50 }],
  posts: messages.map((message, at) => ({
    pid: 50 + at,
    tid: 5,
    message,
    dateline: 1_500_000_000 + at,
  })),
});

test('one command takes a gzipped dump, and a dry run says the same', async () => {
  const { env, db, guest } = await startForum();
  const dump = fileWith(gzipSync(mysqlDump('x_', mybbTables(thread('Hello')))), 'board.sql.gz');
  const dry = await stoa(['import', 'mybb', dump, '--dry-run'], env);
  expect(await db.post.count()).toBe(0);
  const { stdout, stderr } = await stoa(['import', 'mybb', dump], env);
  expect(stdout).toBe(dry.stdout.replace('Nothing was changed. This would import', 'Imported'));
  expect(stdout).toContain('so it has no set-up link');
  expect(stderr).toMatch(/100%\n$/);
  expect((await guest.get('/showthread.php?tid=5')).posts).toEqual(['Hello']);
});

test('a file that is not the whole of one MyBB board is refused with the reason, and nothing is imported', async () => {
  const site = await startForum();
  const { posts, ...partial } = mybbTables();
  const whole = mysqlDump('a_', { ...partial, posts });
  for (const [content, words, options] of [
    [whole.slice(0, -20), 'board.sql: it is cut off'],
    [mysqlDump('a_', partial), 'lacks the tables a_posts'],
    [whole + whole.replaceAll(' a_', ' mybb_'), 'Choose one with --prefix: a_, mybb_'],
    [whole, 'There is one under "a_"', { prefix: 'b_' }],
    [
      'CREATE TABLE wp_postmeta (a int); CREATE TABLE wp_usermeta (a int);',
      'another program, WordPress',
    ],
    ['CREATE TABLE orders (a int);', 'another program’s database'],
    [whole, '--url must be', { url: 'example' }],
  ])
    await expect(
      summaryOf(importMybb, site, fileWith(content, 'board.sql'), options),
    ).rejects.toThrow(words);
  await expect(summaryOf(importMybb, site, 'nowhere.sql')).rejects.toThrow(
    'nowhere.sql does not exist',
  );
  expect(await site.db.member.count()).toBe(0);
});

test('text that was encoded twice is reported, and mended on request', async () => {
  const dump = mybbDump({ ...thread('CafÃ© â€“ ok', 'Café'), users: [user(4, 'ZoÃ«')] });
  expect(await summaryOf(importMybb, await startForum(), dump)).toContain(
    'such as "ZoÃ«" for "Zoë". To mend it',
  );
  const site = await startForum();
  expect(await summaryOf(importMybb, site, dump, { fixEncoding: true })).toContain(
    'has been mended',
  );
  expect((await (await loggedIn(site, 'Zoë')).get('/thread-5.html')).posts).toEqual([
    'Café – ok',
    'Café',
  ]);
});

test('links and pictures in posts become the forum’s own, under a sub-path and when the files come later', async () => {
  const site = await startForum({ BASE_URL: 'http://127.0.0.1/forum' });
  const dump = mybbDump({
    ...thread(
      `See http://example.org/board/thread-5-post-52.html, [url=showthread.php?tid=5&page=2]page two[/url], ${BOARD}/shop and [url=${BOARD}/thread-99.html]a lost one[/url].`,
      `[attachment=7] [code][x](/thread-5.html) ${BOARD}/thread-5.html[/code]`,
      '[quote="Ann" pid=\'50\']See[/quote]',
    ),
    attachments: [{ aid: 7, pid: 51, filename: 'dot.png', attachname: '201707/a.attach' }],
    google_seo: [{ idtype: 4, id: 5, url: 'Café-talk' }],
  });
  await summaryOf(importMybb, site, dump);
  await summaryOf(importMybb, site, dump, {
    files: folderWith({ '201707/a.attach': await smallPng() }),
  });
  const page = await site.guest.get('/Thread-Café-talk');
  expect(
    page
      .$('.post-body a')
      .toArray()
      .map(({ attribs }) => attribs.href),
  ).toEqual([
    '/forum/posts/3',
    '/forum/posts/3',
    `${BOARD}/shop`,
    '/forum/thread-99.html',
    '/forum/attachments/1',
    '/forum/posts/1',
  ]);
  expect(page.$('.post-body img').attr('width')).toBe('9');
  expect(page.texts('pre')).toEqual([`[x](/thread-5.html) ${BOARD}/thread-5.html`]);
  for (const old of [
    '/thread-5-lastpost.html',
    '/thread-5-page-2.html',
    '/showthread.php?page=9&tid=5',
  ])
    expect((await site.guest.get(old)).landedAt).toBe('/forum/threads/1-title#post-3');
});

test('a blind copy stays blind, and drafts and past announcements stay unread', async () => {
  const site = await startForum();
  const recipients = 'a:2:{s:2:"to";a:1:{i:0;s:1:"3";}s:3:"bcc";a:1:{i:0;i:4;}}';
  const summary = await summaryOf(
    importMybb,
    site,
    mybbDump({
      users: [user(4, 'Cy')],
      threads: [{ tid: 5, visible: -2 }],
      posts: [{ pid: 50, tid: 5, message: 'hush-draft' }],
      announcements: [
        { aid: 1, message: 'hush-news' },
        { aid: 2, message: 'hush-past', enddate: 1_500_000_001 },
      ],
      privatemessages: [
        ...[2, 3, 4].map((uid) => ({ pmid: uid, uid, recipients, message: 'hush-sent' })),
        { pmid: 5, uid: 2, toid: 3, folder: 3, message: 'hush-unsent' },
      ],
    }),
  );
  expect(summary).toMatch(/2 conversation\n2 drafts\n/);
  const bob = await loggedIn(site, 'Bob');
  expect([await secretsOf(site, site.guest), await secretsOf(site, bob)]).toEqual([
    'news',
    'news sent',
  ]);
  expect((await (await bob.get('/messages')).follow('Hello')).text).not.toContain('Cy');
  expect((await site.guest.get('/announcements.php?aid=1')).text).toMatch(
    /News Announcements Pinned ?Locked/,
  );
});

test('bans end when they would have, and a poll keeps guests’ votes and can go on', async () => {
  const site = await startForum();
  await summaryOf(
    importMybb,
    site,
    mybbDump({
      users: [
        user(4, 'Was', { usergroup: 7 }),
        user(5, 'Is', { usergroup: 7 }),
        user(6, 'Quiet', { suspendposting: 1 }),
      ],
      banned: [
        { uid: 4, lifted: 1_500_000_000 },
        { uid: 5, lifted: 4_000_000_000, reason: 'Rude' },
      ],
      threads: [{ tid: 5, firstpost: 50, poll: 1, prefix: 1 }],
      threadprefixes: [{ pid: 1, prefix: 'For sale' }],
      posts: thread('Vote').posts,
      polls: [
        { pid: 1, question: 'Which?', options: 'Ale||~|~||[b]Stout[/b]', votes: '3||~|~||0' },
      ],
      pollvotes: [
        { pid: 1, uid: 4, voteoption: 1 },
        { pid: 1, uid: 0, voteoption: 1 },
      ],
    }),
  );
  expect((await loggedIn(site, 'Is')).refusal).toMatch(/2096.*Rude/);
  expect((await (await loggedIn(site, 'Quiet')).get('/')).text).toContain(
    'You can read, but not write',
  );
  const page = await (
    await loggedIn(site, 'Was')
  ).submit('/thread-5.html', 'Change vote', { optionIds: '2' });
  expect(page.text).toMatch(/#for-sale.*Ale 2 votes.*Stout Your vote 1 vote.*3 voters/);
  expect((await site.guest.get('/search?q=stout')).text).toContain('Title');
});

test('one Undo brings a deleted thread back whole, however long, without what was deleted before', async () => {
  const site = await startForum();
  const { posts } = thread('Question', 'Rude', ...Array(1000).fill('Reply'));
  await summaryOf(
    importMybb,
    site,
    mybbDump({
      threads: [{ tid: 5, firstpost: 50, visible: -1 }],
      posts: posts.map((post, at) => ({ ...post, visible: at < 2 ? -1 : 1 })),
    }),
  );
  const page = await (await loggedIn(site, 'Root')).get('/moderation/removals');
  expect(page.texts('.rows .post-body')).toEqual(['Rude', 'Question']);
  await page.submit('Undo', {}, '.rows > li:last-child');
  expect((await site.guest.get('/thread-5.html')).posts.slice(0, 2)).toEqual(['Question', 'Reply']);
  expect((await site.db.thread.findFirst()).postCount).toBe(1001);
});
