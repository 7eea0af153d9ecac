import { pbkdf2Sync } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/content/markdown.js';
import { importDiscourse } from '../../src/importers/discourse/import.js';
import { discourseMarkdown, shortNameOf } from '../../src/importers/discourse/markdown.js';
import {
  columnsAndRows,
  loggedIn,
  secretsOf,
  smallPng,
  summaryOf,
  withRows,
} from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { fileWith } from '../support/sources.js';

const T = '2020-01-02 03:04:05.678901';
const HASH = pbkdf2Sync('secret', 'ab12', 3, 32, 'sha256').toString('hex');
const ALGORITHM = '$pbkdf2-sha256$i=3,l=32$';
const [PICTURE, NOTES, COPY] = ['0a'.repeat(20), 'b1'.repeat(20), 'c2'.repeat(20)];

// Columns are as in Discourse 3.3's schema and its plugins'.
const TABLES = {
  backup_metadata: [{ name: 'base_url', value: 'https://talk.example.org' }, {}],
  site_settings: [{ name: '', value: 't' }],
  users: [
    {
      id: 0,
      username: '',
      name: null,
      created_at: T,
      password_hash: HASH,
      salt: 'ab12',
      password_algorithm: ALGORITHM,
      active: true,
      admin: false,
      moderator: false,
      staged: false,
      suspended_till: null,
      uploaded_avatar_id: null,
    },
    { id: -1, username: 'system', admin: true },
    { id: 1, username: 'root', admin: true },
    { id: 2, username: 'mod', moderator: true },
    { id: 3, username: 'ann.b', name: 'Ann Brown' },
    { id: 4, username: 'bob' },
  ],
  user_emails: [{ user_id: 0, email: '', primary: true }],
  user_passwords: [
    {
      user_id: 0,
      password_hash: HASH,
      password_salt: 'ab12',
      password_algorithm: ALGORITHM,
      password_expired_at: null,
    },
  ],
  groups: [
    { id: 0, name: '', automatic: true },
    { id: 12, name: 'trust_level_2' },
    { id: 41, name: 'club', automatic: false },
  ],
  group_users: [{ group_id: 41, user_id: 3 }, {}],
  categories: [
    {
      id: 0,
      name: '',
      slug: '',
      created_at: T,
      parent_category_id: null,
      read_restricted: false,
      reviewable_by_group_id: null,
    },
    { id: 1, name: 'Talk', slug: 'talk' },
  ],
  category_groups: [{ category_id: 0, group_id: 0, permission_type: 1 }],
  topics: [
    {
      id: 0,
      title: 'Title',
      slug: 'title',
      category_id: 1,
      archetype: 'regular',
      visible: true,
      closed: false,
      deleted_at: null,
    },
  ],
  posts: [
    {
      id: 0,
      topic_id: 1,
      post_number: 1,
      user_id: 1,
      raw: '',
      cooked: '',
      created_at: T,
      post_type: 1,
      cook_method: 1,
      reply_to_post_number: null,
      hidden: false,
      user_deleted: false,
      deleted_at: null,
    },
  ],
  topic_allowed_users: [{ topic_id: 0, user_id: 0 }],
  topic_allowed_groups: [{ topic_id: 0, group_id: 0 }],
  post_actions: [{ post_id: 0, user_id: 0, post_action_type_id: 2, deleted_at: null }],
  uploads: [{ id: 0, sha1: '', url: '', original_filename: '' }],
  tags: [{ id: 0, name: '' }],
  topic_tags: [{ topic_id: 1, tag_id: 0 }],
  tag_group_memberships: [{ tag_id: 0, tag_group_id: 1 }],
  tag_group_permissions: [{ tag_group_id: 1, group_id: 3 }],
  polls: [
    { id: 0, post_id: 1, name: 'poll', title: null, type: 0, status: 0, results: 0, max: null },
  ],
  poll_options: [{ id: 0, poll_id: 1, html: '', anonymous_votes: null }],
  poll_votes: [{ poll_id: 1, poll_option_id: 0, user_id: 0 }],
  discourse_solved_solved_topics: [{ topic_id: 1, answer_post_id: 0 }],
  permalinks: [{ id: 0, url: '', topic_id: null, post_id: null, category_id: null }],
};

function pgDump(rows) {
  const field = (value) =>
    value === null
      ? '\\N'
      : typeof value === 'boolean'
        ? String(value)[0]
        : JSON.stringify(String(value)).slice(1, -1).replaceAll('\\"', '"');
  const tables = Object.entries(withRows(TABLES, rows)).map(([name, table]) => {
    const [columns, all] = columnsAndRows(table);
    return `COPY public.${name} (${columns.map((column) => `"${column}"`)}) FROM stdin;\n${all.map((row) => `${row.map(field).join('\t')}\n`).join('')}\\.\n`;
  });
  return gzipSync(
    `-- PostgreSQL database dump\nSET client_encoding = 'UTF8';\n${tables.join('')}-- PostgreSQL database dump complete\n`,
  );
}

async function tar(rows, entries = []) {
  const archive = pack();
  for (const [header, content] of [[{ name: 'dump.sql.gz' }, pgDump(rows)], ...entries])
    archive.entry(header, content);
  archive.finalize();
  const chunks = [];
  for await (const chunk of archive) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function imported(backup) {
  const site = await startForum();
  return {
    ...site,
    site,
    summary: await summaryOf(importDiscourse, site, fileWith(backup, 'backup.gz')),
  };
}

test('whispers, deleted, hidden and unlisted posts and messages are read by nobody new', async () => {
  const posts = [
    [1, 'open'],
    [1, 'whisper', { post_type: 4 }],
    [1, 'deleted', { deleted_at: T }],
    [1, 'hidden', { hidden: true }],
    [1, 'withdrawn', { user_deleted: true }],
    [2, 'gone'],
    [3, 'unlisted'],
    [4, 'admins'],
    [4, 'adminwhisper', { post_type: 4 }],
    [5, 'club'],
    [6, 'message'],
    [6, 'aside', { post_type: 4 }],
  ].map(([topic, word, more], at) => ({
    id: at + 1,
    post_number: at + 1,
    topic_id: topic,
    raw: `hush-${word}`,
    ...more,
  }));
  const { site, summary } = await imported(
    pgDump({
      site_settings: [{ name: 'enable_category_group_moderation' }],
      categories: [
        { id: 2, name: 'Admins', read_restricted: true },
        { id: 3, name: 'Club', read_restricted: true, reviewable_by_group_id: 41 },
      ],
      category_groups: [
        { category_id: 2, group_id: 1 },
        { category_id: 3, group_id: 41, permission_type: 3 },
      ],
      topics: [
        { id: 1 },
        { id: 2, deleted_at: T },
        { id: 3, visible: false },
        { id: 4, category_id: 2 },
        { id: 5, category_id: 3 },
        { id: 6, category_id: null, archetype: 'private_message' },
      ],
      topic_allowed_users: [{ topic_id: 6, user_id: 2 }],
      topic_allowed_groups: [{ topic_id: 6, group_id: 41 }],
      posts: [...posts, { id: 99, post_number: 99, post_type: 3 }],
    }),
  );
  const secrets = async (name) => secretsOf(site, await loggedIn(site, name));
  expect([await secretsOf(site, site.guest), await secrets('bob')]).toEqual(['open', 'open']);
  expect(await secrets('ann.b')).toBe('club message open');
  expect(await secrets('mod')).toBe(
    'aside deleted gone hidden message open unlisted whisper withdrawn',
  );
  expect(await secrets('root')).toContain('admins adminwhisper club');
  expect(summary).toMatch(/1 lines such as[^]*"Unlisted"[^]*Whispers are private/);
  expect((await (await loggedIn(site, 'ann.b')).get('/moderation')).status).toBe(200);
  expect((await loggedIn(site, 'system')).refusal).not.toBe('');
  expect((await site.guest.get('/t/title/1/2')).posts).toEqual(['hush-open']);
});

test('a backup brings uploads, tags, likes, polls, answers, quotations and permalinks', async () => {
  const rows = {
    users: [
      { id: 5, username: 'cy', uploaded_avatar_id: 1, password_hash: null },
      { id: 6, username: 'di', suspended_till: '3020-01-01 00:00:00' },
    ],
    user_emails: [
      { user_id: 5, email: 'old@example.org', primary: false },
      { user_id: 5, email: 'cy@example.org' },
    ],
    user_passwords: [{ user_id: 5 }],
    topics: [{ id: 1, title: 'Hops :tada:', slug: 'hops' }],
    posts: [
      {
        id: 7,
        raw: `![dot|9x9](upload://${shortNameOf(PICTURE)}.png)\n[poll]\n* Yes\n* No\n[/poll]\n[poll name=two]\n* A\n[/poll]`,
      },
      {
        id: 8,
        post_number: 2,
        user_id: 3,
        raw: `[notes.txt|attachment](upload://${shortNameOf(COPY)}.txt) (5 Bytes)`,
      },
      {
        id: 9,
        post_number: 3,
        user_id: null,
        reply_to_post_number: 2,
        raw: '[quote="Ann Brown, post:2, topic:1, username:ann.b"]\nNotes\n[/quote]\nThanks @ann.b and @nobody: https://talk.example.org/t/hops/1/2?u=bob',
        cooked: '<a class="mention" href="/u/ann.b">@ann.b</a>',
      },
    ],
    uploads: [
      {
        id: 1,
        sha1: PICTURE,
        url: `/uploads/default/original/1X/${PICTURE}.png`,
        original_filename: 'dot.png',
      },
      {
        id: 2,
        sha1: COPY,
        url: `//bucket.example.org/original/2X/c/${COPY}.txt`,
        original_filename: 'notes.txt',
      },
    ],
    post_actions: [
      { post_id: 8, user_id: 4 },
      { post_id: 8, user_id: 2, deleted_at: T },
      { post_id: 8, user_id: 1, post_action_type_id: 8 },
    ],
    tags: [
      { id: 1, name: 'brewing' },
      { id: 2, name: 'troublemaker' },
    ],
    topic_tags: [{ tag_id: 1 }, { tag_id: 2 }],
    tag_group_memberships: [{ tag_id: 2 }],
    tag_group_permissions: [{}],
    polls: [
      { id: 1, post_id: 7 },
      { id: 2, post_id: 7, name: 'two' },
    ],
    poll_options: [
      { id: 1, html: 'Yes &amp; more', anonymous_votes: 2 },
      { id: 2, html: 'No' },
      { id: 3, poll_id: 2, html: 'A' },
    ],
    poll_votes: [
      { poll_option_id: 1, user_id: 4 },
      { poll_id: 2, poll_option_id: 3, user_id: 4 },
    ],
    discourse_solved_solved_topics: [{ answer_post_id: 8 }],
    permalinks: [
      { id: 1, url: 'forum/viewtopic.php?t=5', post_id: 8 },
      { id: 2, url: 'caf%C3%A9', category_id: 1 },
    ],
  };
  const uploads = 'var/www/discourse/public/uploads/default/original';
  const whole = await tar(rows, [
    [{ name: `${uploads}/1X/${PICTURE}.png` }, await smallPng()],
    [{ name: `${uploads}/1X/${NOTES}.txt` }, 'Notes'],
    [{ name: `${uploads}/2X/c/${COPY}.txt`, type: 'link', linkname: `${uploads}/1X/${NOTES}.txt` }],
    [{ name: '../outside' }, 'Never'],
  ]);
  const { site, guest, summary } = await imported(gzipSync(whole));
  expect(summary).toContain('2 attachment, 1 icon');
  const page = await guest.get('/t/hops');
  expect(page.text).toMatch(
    /^Hops 🎉 Hops 🎉 Talk Solved ?#brewing 3 posts.*Yes & more 3 votes.*1 like bob/,
  );
  expect(page.posts).toEqual([
    'A (1)',
    'notes.txt (5 Bytes)',
    expect.stringMatching(/^Ann Brown wrote: Notes Thanks @ann.b and @nobody: /),
  ]);
  expect(
    page
      .$('.post-body a')
      .toArray()
      .map(({ attribs }) => attribs.href)
      .join(' '),
  ).toBe('/attachments/1 /attachments/2 /posts/2 /users/4 /posts/2');
  expect([page.$('.post-body img').attr('alt'), page.texts('.reply-to a')]).toEqual([
    'dot',
    ['Ann Brown #2'],
  ]);
  for (const path of [
    `/uploads/short-url/${shortNameOf(COPY)}.txt`,
    `/uploads/default/original/2X/c/${COPY}.txt`,
  ])
    expect((await guest.get(path)).html).toBe('Notes');
  for (const path of ['/t/hops/1/2', '/t/1/2?u=bob', '/p/8', '/forum/viewtopic.php?t=5'])
    expect((await guest.get(path)).landedAt, path).toMatch(/#post-2$/);
  for (const [path, heading] of Object.entries({
    '/t/hops/1/last': 'Hops 🎉',
    '/c/talk/1': 'Talk',
    '/c/talk': 'Talk',
    '/café': 'Talk',
    '/tag/brewing': 'Tagged brewing',
    '/u/Ann.B/summary': 'Ann Brown',
    '/users/bob': 'bob',
  }))
    expect((await guest.get(path)).texts('h1'), path).toEqual([heading]);
  expect((await loggedIn(site, 'cy@example.org')).refusal).toBe('');
  expect((await loggedIn(site, 'di')).refusal).toContain('Suspended');

  for (const cut of [
    gzipSync(whole).subarray(0, -300),
    whole.subarray(0, 700),
    whole.subarray(0, -2000),
  ])
    await expect(summaryOf(importDiscourse, site, fileWith(cut, 'backup.gz'))).rejects.toThrow(
      'cut off',
    );
});

test.each([
  [
    '<a name="x"></a><b>Bold</b> <kbd>K</kbd><!-- secret --> <foo> `<b>`',
    '<p><strong>Bold</strong> <strong>K</strong> &lt;foo&gt; <code>&lt;b&gt;</code></p>',
  ],
  [
    '[details="More"]\n- a\n\n```\n[b]x[/b]\n```\n[/details]',
    '<details><summary>More</summary><ul><li>a</li></ul><pre><code>[b]x[/b]</code></pre></details>',
  ],
  [
    '<details><summary>Log</summary>\n\nText\n</details>',
    '<details><summary>Log</summary><p>Text</p></details>',
  ],
  ['[quote]\n```\na\n\nb\n```\n[/quote]', '<blockquote><pre><code>ab</code></pre></blockquote>'],
  [
    '<table><tr><th>a</th></tr></table>\n\n<a href="http://a.example">b</a>',
    '<table><thead><tr><th>a</th></tr></thead></table><p><a href="http://a.example">b</a></p>',
  ],
  [
    ':slight_smile: :+1:t3: :wave:t2: [date=2020-01-02 time=10:00:00 timezone="UTC"] [spoiler]x[/spoiler]',
    '<p>🙂 👍 👋 2020-01-02 10:00:00 UTC <bdi class="spoiler">x</bdi></p>',
  ],
  ['[b](http://a.example) and [i]', '<p><a href="http://a.example">b</a> and [i]</p>'],
])('%j', (raw, html) => {
  const markdown = discourseMarkdown(
    { text: (column) => (column === 'raw' ? raw : ''), number: () => 1 },
    {},
  );
  expect(renderMarkdown(markdown, '').replace(/\n| (rel|tabindex)="[^"]*"/g, '')).toBe(html);
});
