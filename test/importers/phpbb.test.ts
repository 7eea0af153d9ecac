import { load } from 'cheerio';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { importPhpbb } from '../../src/importers/phpbb/import.js';
import { phpbbMarkdown } from '../../src/importers/phpbb/markdown.js';
import { stoa } from '../support/command.js';
import { folderWith, loggedIn, secretsOf, smallPng, summaryOf } from '../support/dumps.js';
import { freshEnvironment } from '../support/environment.js';
import { startForum } from '../support/forum.js';
import { boardSql, expectBoardToArrive } from '../support/phpbb.js';
import { databaseWith } from '../support/sources.js';

test.each([true, false])(
  'a board arrives with its passwords, secrets and links (3.0: %s)',
  async (isOld) => {
    await expectBoardToArrive(await databaseWith(boardSql({ isOld })));
  },
);

test('a later run publishes nothing that has become private, nor what is under a private heading', async () => {
  const { env, guest, member } = await startForum();
  const run = async (changes) =>
    (
      await stoa(
        ['import', 'phpbb', await databaseWith(boardSql() + changes), '--prefix', 'bb_'],
        env,
      )
    ).stdout;
  const reply = `INSERT INTO bb_posts VALUES (200, 10, 2, '', 1600000000, '', 'hush-later', '', 1);`;
  await run('');
  expect(await run(`${reply} UPDATE bb_topics SET forum_id = 3 WHERE topic_id = 10`)).toContain(
    '1: posts from a private forum',
  );
  expect(await run(`${reply} DELETE FROM bb_acl_groups WHERE forum_id = 1`)).toContain(
    '"Malt & hops" was more open here',
  );
  for (const reader of [guest, await member('Ann')])
    expect((await reader.get('/viewtopic.php?p=200')).status).toBe(404);
});

test('a wrong prefix, folder or address is named', async () => {
  const env = await freshEnvironment();
  const url = await databaseWith(boardSql());
  const complaint = async (...args) => (await stoa(['import', 'phpbb', ...args], env)).stderr;
  expect(await complaint(url, '--prefix', 'phpbb_')).toContain(
    'under the prefix "phpbb_" (--prefix)',
  );
  expect(await complaint(url, '--files', 'nowhere')).toContain('nowhere is not a folder');
  expect(await complaint(`mysql://me:hunter2@127.0.0.1:${await freePort()}/old`)).toMatch(
    /^stoa: Cannot open the source database: (?!.*hunter2).*ECONNREFUSED/,
  );
});

const html = (text) =>
  renderMarkdown(phpbbMarkdown(text, 'u1'), '').replace(/\n| (rel|tabindex)="[^"]*"/g, '');

test.each([
  [
    '[quote=&quot;Ann [x]&quot;:u1]One[quote:u1]Two[/quote:u1][/quote:u1]Three',
    '<blockquote><p>Ann [x] wrote:</p><p>One</p><blockquote><p>Two</p></blockquote></blockquote><p>Three</p>',
  ],
  ['[list=1:u1]\n[*:u1]One[/*:m:u1]\n[*:u1]Two[/list:o:u1]', '<ol><li>One</li><li>Two</li></ol>'],
  ['[code:u1]&#91;b&#93;a&nbsp;*b*\n  c[/code:u1]', '<pre><code>[b]a *b*  c</code></pre>'],
  [
    '[url=http&#58;//example&#46;org/a_(b):u1]Here[/url:u1]',
    '<p><a href="http://example.org/a_(b)">Here</a></p>',
  ],
  [
    '<!-- m --><a class="postlink" href="http://example.org/long">http://ex ... ng</a><!-- m -->',
    '<p><a href="http://example.org/long">http://example.org/long</a></p>',
  ],
  [
    '<!-- s:) --><img src="{SMILIES_PATH}/a.gif" alt=":)" /><!-- s:) --> [b]typed[/b] [own=Why:u1]So[/own:u1]',
    '<p>🙂 [b]typed[/b] [own=Why]So[/own]</p>',
  ],
  ['# One\n- two\n\n\n\n1. three', '<p># One<br>- two</p><p>1. three</p>'],
  [
    '<r><QUOTE author="Ann" post_id="7"><s>[quote=Ann]</s>Hi<e>[/quote]</e></QUOTE></r>',
    '<blockquote><p><a href="/viewtopic.php?p=7">Ann wrote:</a></p><p>Hi</p></blockquote>',
  ],
  [
    '<r><CODE><s>[code]</s><i>\n</i>a &lt; b<e>[/code]</e></CODE><URL url="javascript:x"><s>[url]</s>Go<e>[/url]</e></URL></r>',
    '<pre><code>a &lt; b</code></pre><p>[Go](javascript:x)</p>',
  ],
  [
    '[b:u1]a\n\nb[/b:u1][list:u1]lead[*:u1]c[/list:u:u1]',
    '<p><strong>a</strong></p><p><strong>b</strong></p><p>lead</p><ul><li>c</li></ul>',
  ],
  ['<r>Cut <B><s>[b]</s>sho', '<p>Cut [b]sho</p>'],
])('%s', (stored, expected) => {
  expect(html(stored)).toBe(expected);
});

test('no word is lost, however tags are nested or left open', () => {
  const names = [
    'b',
    'i',
    'u',
    'quote',
    'quote=&quot;A&quot;',
    'list',
    'list=1',
    '*',
    'code',
    'url=http://a.example',
    'url',
    'img',
    'email',
    'color=red',
    'own',
  ];
  const piece = fc.oneof(
    fc.constant('WORD'),
    fc.constantFrom(' ', '\n', '\n\n', '*', '_', '`', '[', ']', ':', '&lt;', '|', '\\', '    '),
    fc.constantFrom(...names.flatMap((name) => [`[${name}:u1]`, `[/${name.split('=')[0]}:u1]`])),
  );
  const property = fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
    const stored = pieces.map((each, at) => (each === 'WORD' ? `w${at}w` : each)).join('');
    const shown = load(renderMarkdown(phpbbMarkdown(stored, 'u1'), '')).text();
    expect((stored.match(/w\d+w/g) ?? []).filter((word) => !shown.includes(word))).toEqual([]);
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
  expect(phpbbMarkdown(`${'[quote:u1]'.repeat(5000)}deep`, 'u1')).toContain('deep');
});

test('a post with a C1 control character keeps its formatting', () => {
  expect(html('<r><B><s>[b]</s>It\u0092s<e>[/b]</e></B>\u007F&#27;</r>')).toMatch(
    /^<p><strong>It.?s<\/strong>/,
  );
});

test('the link to a moved topic’s shadow leads to its thread, also once an import is run again', async () => {
  const { env, guest } = await startForum();
  const run = async (sql) =>
    (await stoa(['import', 'phpbb', await databaseWith(sql), '--prefix', 'bb_'], env)).stdout;
  const withShadows = `${boardSql()} ALTER TABLE bb_topics ADD topic_moved_id INTEGER DEFAULT 0;
    INSERT INTO bb_topics (topic_id, forum_id, topic_status, topic_moved_id)
    VALUES (20, 5, 2, 10), (21, 2, 2, 11), (22, 2, 2, 98);`;
  await run(boardSql());
  expect(await run(withShadows)).toContain('0 threads, 0 posts, 0 members, 2 redirects.');
  expect(await run(withShadows)).toContain('0 threads, 0 posts, 0 members.');
  expect((await guest.get('/viewtopic.php?f=5&t=20')).texts('h1')).toEqual(['Ale & "lager" 🍺']);
  for (const hiddenOrMissing of [21, 22])
    expect((await guest.get(`/viewtopic.php?t=${hiddenOrMissing}`)).status).toBe(404);
});

test('moderators, votes, pictures in place, smilies and signatures arrive', async () => {
  const site = await startForum();
  const text =
    '<r><E>:wink:</E><ATTACHMENT filename="dot.png" index="0"><s>[attachment=0]</s>dot.png<e>[/attachment]</e></ATTACHMENT></r>';
  const url = await databaseWith(`${boardSql()}
    ALTER TABLE bb_users ADD user_sig TEXT; UPDATE bb_users SET user_sig = '<t>Cheers</t>' WHERE user_id = 4;
    INSERT INTO bb_acl_options VALUES (5, 'm_approve'); INSERT INTO bb_acl_users VALUES (5, 2, 5, 0, 1), (5, 3, 2, 0, 1);
    CREATE TABLE bb_poll_votes AS SELECT 10 AS topic_id, 1 AS poll_option_id, 5 AS vote_user_id;
    UPDATE bb_posts SET post_text = '${text}' WHERE post_id = 100;
    INSERT INTO bb_attachments VALUES (9, 100, 0, 0, 'dot', 'dot.png', '');`);
  await summaryOf(importPhpbb, site, url, { files: folderWith({ 'files/dot': await smallPng() }) });
  const zoe = await loggedIn(site, 'Zoë', "it's me");
  const page = await zoe.get('/viewtopic.php?t=10');
  expect([page.posts[0], page.$('.post-body img').attr('alt')]).toEqual([
    '😉 Rezept & mehr.doc: Our recipe',
    'dot.png',
  ]);
  expect(page.text).toContain('Ale Your vote 3 votes');
  expect(await secretsOf(site, zoe)).toBe('deleted first held text text text text');
  expect((await zoe.get('/memberlist.php?u=4')).texts('.bio')).toEqual(['Cheers']);
});

test('a deleted topic is one removal, and a post that was deleted earlier another', async () => {
  const site = await startForum();
  const deletions = `
    ALTER TABLE bb_topics ADD topic_delete_time INTEGER; ALTER TABLE bb_posts ADD post_delete_time INTEGER;
    UPDATE bb_topics SET topic_visibility = 2, topic_delete_time = 9 WHERE topic_id = 10;
    UPDATE bb_posts SET post_visibility = 2, post_delete_time = 9 WHERE topic_id = 10;
    INSERT INTO bb_posts VALUES (200, 10, 2, '', 1600000000, '', 'Rude', '', 2, 8)`;
  await summaryOf(importPhpbb, site, await databaseWith(boardSql() + deletions), { prefix: 'bb_' });
  const { threadId } = await site.db.post.findFirst({ where: { body: 'Rude' } });
  const [rude, ...rest] = await site.db.post.findMany({
    where: { threadId },
    orderBy: { id: 'desc' },
  });
  expect(rest.length).toBeGreaterThan(1);
  expect([...new Set(rest.map(({ removalId }) => removalId))]).toEqual([rude.removalId - 1]);
});
