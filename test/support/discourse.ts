// An invented Discourse site.

import { pbkdf2Sync } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { columnsAndRows, withRows } from './dumps.js';

export const T = '2020-01-02 03:04:05.678901';
const HASH = pbkdf2Sync('secret', 'ab12', 3, 32, 'sha256').toString('hex');
const ALGORITHM = '$pbkdf2-sha256$i=3,l=32$';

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
  user_profiles: [{ user_id: 0, bio_raw: '' }],
  user_options: [{ user_id: 0, hide_profile_and_presence: true }],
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
    { id: 0, name: '', automatic: true, visibility_level: 0, members_visibility_level: 0 },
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
  uploads: [
    {
      id: 0,
      sha1: '',
      url: '',
      original_filename: '',
      secure: false,
      access_control_post_id: null,
    },
  ],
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

export function pgDump(rows) {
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

export async function tar(rows, entries = []) {
  const archive = pack();
  for (const [header, content] of [[{ name: 'dump.sql.gz' }, pgDump(rows)], ...entries])
    archive.entry(header, content);
  archive.finalize();
  const chunks = [];
  for await (const chunk of archive) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function shortNameOf(sha1) {
  const digits = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
  const inBase62 = (number) => (number ? inBase62(number / 62n) + digits[number % 62n] : '');
  return inBase62(BigInt(`0x${sha1}`));
}
