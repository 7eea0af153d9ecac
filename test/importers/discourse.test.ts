import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/content/markdown.js';
import { importDiscourse } from '../../src/importers/discourse/import.js';
import { discourseMarkdown } from '../../src/importers/discourse/markdown.js';
import { pgDump, shortNameOf, T, tar } from '../support/discourse.js';
import { loggedIn, secretsOf, smallPng, summaryOf } from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { fileWith } from '../support/sources.js';

const [PICTURE, NOTES, COPY] = ['0a'.repeat(20), 'b1'.repeat(20), 'c2'.repeat(20)];

async function imported(backup) {
  const site = await startForum();
  return {
    ...site,
    site,
    summary: await summaryOf(importDiscourse, site, fileWith(backup, 'backup.gz'), {
      public: true,
    }),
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
  [false, 200],
  [true, 404],
])(
  'an upload of a hidden and a public post is seen unless it is secure (%s)',
  async (secure, status) => {
    const url = `/uploads/default/original/1X/${NOTES}.txt`;
    const rows = {
      topics: [{ id: 1 }],
      posts: [
        { id: 1, raw: url, hidden: true },
        { id: 2, post_number: 2, raw: url },
      ],
      uploads: [
        {
          id: 1,
          sha1: NOTES,
          url,
          original_filename: 'notes.txt',
          secure,
          access_control_post_id: 1,
        },
      ],
    };
    const { guest } = await imported(await tar(rows, [[{ name: url.slice(1) }, 'Notes']]));
    expect((await guest.get(url)).status).toBe(status);
    expect((await (await guest.get('/t/1')).follow(url)).status).toBe(status);
  },
);

test('a later run adds nothing to a public thread whose topic has become a message', async () => {
  const posts = [
    { id: 1, raw: 'hush-first' },
    { id: 2, post_number: 2, raw: 'hush-later' },
  ];
  const { site } = await imported(pgDump({ topics: [{ id: 1 }], posts: posts.slice(0, 1) }));
  const later = pgDump({
    topics: [{ id: 1, category_id: null, archetype: 'private_message' }],
    posts,
  });
  expect(await summaryOf(importDiscourse, site, fileWith(later), { public: true })).toContain(
    '1 posts from a private',
  );
  expect(await secretsOf(site, site.guest)).toBe('first');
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

test('a deleted topic is one removal, and a post that was deleted earlier another', async () => {
  const posts = [{ deleted_at: T }, { deleted_at: T }, {}].map((more, at) => ({
    id: at + 1,
    post_number: at + 1,
    topic_id: 1,
    raw: 'Text',
    ...more,
  }));
  const { site } = await imported(pgDump({ topics: [{ id: 1, deleted_at: T }], posts }));
  const stored = await site.db.post.findMany({ orderBy: { id: 'asc' } });
  expect(stored.map(({ removalId }) => removalId)).toEqual([1, 2, 1]);
});
