import { createHash } from 'node:crypto';
import { mysqlDump, withRows } from './dumps.js';
import { fileWith } from './sources.js';

const T = 1_300_000_000;
export const hash = (algorithm, text) =>
  createHash(algorithm).update(Buffer.from(text, 'latin1')).digest('hex');
export const member = (id, name, more) => ({
  id_member: id,
  member_name: name,
  real_name: name,
  email_address: `m${id}@example.org`,
  passwd: hash('sha1', `${name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())}secret`),
  ...more,
});
export const settings = (values) =>
  Object.entries(values).map(([variable, value]) => ({ variable, value }));

// An invented 2.0 board in Windows-1252, as its own backup tool writes it.
const TABLES = {
  settings: [
    { variable: '', value: '' },
    ...settings({
      smfVersion: '2.0.19',
      allow_guestAccess: '1',
      smileys_url: 'http://example.org/Smileys',
    }),
  ],
  membergroups: [
    { id_group: 0, group_name: '', min_posts: -1, hidden: 0 },
    { id_group: 4, min_posts: 0 },
    { id_group: 5, min_posts: 50 },
    { id_group: 9, group_name: 'R&amp;D' },
  ],
  members: [
    {
      ...member(0, ''),
      id_group: 0,
      id_post_group: 4,
      additional_groups: '',
      is_activated: 1,
      date_registered: T,
      avatar: '',
      signature: '',
    },
    member(1, 'Root', { id_group: 1 }),
    member(2, 'JÖRG', { real_name: 'Jörg &amp; Co' }),
    member(3, 'O&#039;Neil', { id_post_group: 5 }),
  ],
  ban_groups: [
    { id_ban_group: 0, expire_time: null, cannot_access: 0, cannot_post: 0, reason: '' },
  ],
  ban_items: [{ id_ban_group: 0, id_member: 0, email_address: '' }],
  categories: [{ id_cat: 1, name: 'Top' }, {}],
  boards: [
    {
      id_board: 0,
      id_cat: 1,
      id_parent: 0,
      name: '',
      member_groups: '-1,0',
      deny_member_groups: '',
      id_profile: 1,
    },
    { id_board: 1, name: 'Talk' },
  ],
  board_permissions: [
    { id_group: 0, id_profile: 1, permission: '', add_deny: 1 },
    ...['post_new', 'post_reply_any', 'view_attachments'].map((permission) => ({ permission })),
  ],
  moderators: [{ id_board: 0, id_member: 0 }],
  topics: [
    {
      id_topic: 0,
      id_board: 1,
      id_first_msg: 0,
      id_poll: 0,
      locked: 0,
      approved: 1,
      num_replies: 0,
    },
  ],
  messages: [
    {
      id_msg: 0,
      id_topic: 0,
      id_member: 1,
      poster_name: '',
      poster_time: T,
      subject: 'Title',
      body: '',
      icon: 'xx',
      approved: 1,
    },
  ],
  attachments: [
    {
      id_attach: 0,
      id_msg: 0,
      id_member: 0,
      id_folder: 1,
      attachment_type: 0,
      filename: '',
      file_hash: '',
    },
  ],
  polls: [{ id_poll: 1, question: 'Who?', max_votes: 1, hide_results: 0, expire_time: 0 }],
  poll_choices: [{ id_poll: 1, id_choice: 0, label: 'Ann', votes: 7 }],
  personal_messages: [
    {
      id_pm: 1,
      id_pm_head: 1,
      id_member_from: 0,
      from_name: 'Gone',
      deleted_by_sender: 0,
      msgtime: T,
      subject: 'Hi',
      body: '',
    },
  ],
  pm_recipients: [{ id_pm: 1, id_member: 0, bcc: 0, deleted: 0 }],
  permissions: [{ id_group: 0, permission: 'profile_view_any', add_deny: 1 }, {}],
};

export const smfDump = (rows) =>
  fileWith(Buffer.from(mysqlDump('smf_', withRows(TABLES, rows)), 'latin1'), 'backup.sql');
