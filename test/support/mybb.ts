// An invented MyBB board, in the columns that the importer reads.

import { createHash } from 'node:crypto';
import { dumpFile, withRows } from './dumps.js';

const T = 1_500_000_000;
const md5 = (text) => createHash('md5').update(text).digest('hex');
const RIGHTS = {
  canview: 1,
  canviewthreads: 1,
  candlattachments: 1,
  canpostthreads: 1,
  canpostreplys: 1,
};
export const NO_RIGHTS = Object.fromEntries(Object.keys(RIGHTS).map((name) => [name, 0]));

export const user = (uid, username, more) => ({
  uid,
  username,
  email: `u${uid}@example.org`,
  ...more,
});

const TABLES = {
  settings: [
    { name: '', value: '' },
    { name: 'bburl', value: 'https://www.example.org/board' },
    { name: 'postsperpage', value: '2' },
  ],
  usergroups: [
    {
      gid: 0,
      title: '',
      cancp: 0,
      issupermod: 0,
      isbannedgroup: 0,
      canviewprofiles: 1,
      showforumteam: 0,
      ...RIGHTS,
    },
    { gid: 1, canpostthreads: 0, canpostreplys: 0 },
    { gid: 2 },
    { gid: 4, cancp: 1 },
    { gid: 7, isbannedgroup: 1, ...NO_RIGHTS },
    { gid: 8, title: 'Club' },
    { gid: 9, title: 'Probation' },
  ],
  users: [
    {
      uid: 0,
      username: '',
      email: '',
      password: md5(md5('salt') + md5('secret')),
      salt: 'salt',
      usergroup: 2,
      additionalgroups: '',
      regdate: T,
      avatar: '',
      signature: '',
      suspendposting: 0,
    },
    user(1, 'Root', { usergroup: 4 }),
    user(2, 'Ann'),
    user(3, 'Bob', { additionalgroups: '8' }),
  ],
  banned: [{ uid: 0, lifted: 0, reason: '', oldgroup: 2, oldadditionalgroups: '' }],
  forums: [
    {
      fid: 0,
      pid: 0,
      name: '',
      description: '',
      type: 'f',
      linkto: '',
      active: 1,
      open: 1,
      password: '',
      disporder: 0,
    },
    { fid: 1, name: 'Talk' },
  ],
  forumpermissions: [{ fid: 0, gid: 0, canonlyviewownthreads: 0, ...RIGHTS }],
  moderators: [{ fid: 0, id: 0, isgroup: 0 }],
  threads: [
    {
      tid: 0,
      fid: 1,
      subject: 'Title',
      prefix: 0,
      poll: 0,
      firstpost: 0,
      closed: '',
      sticky: 0,
      visible: 1,
    },
  ],
  threadprefixes: [{ pid: 0, prefix: '' }],
  posts: [
    { pid: 0, tid: 0, uid: 2, username: '', subject: '', dateline: T, message: '', visible: 1 },
  ],
  attachments: [{ aid: 0, pid: 0, filename: '', attachname: '', visible: 1 }],
  polls: [
    {
      pid: 0,
      question: '',
      options: '',
      votes: '',
      dateline: T,
      timeout: 0,
      closed: 0,
      multiple: 0,
    },
  ],
  pollvotes: [{ pid: 0, uid: 0, voteoption: 0 }],
  announcements: [
    { aid: 0, fid: -1, uid: 1, subject: 'News', message: '', startdate: T, enddate: 0 },
  ],
  privatemessages: [
    {
      pmid: 0,
      uid: 0,
      fromid: 2,
      toid: 0,
      recipients: '',
      folder: 1,
      subject: 'Hello',
      message: '',
      dateline: T,
    },
  ],
  google_seo: [{ idtype: 0, id: 0, url: '' }],
};

export const mybbTables = (more = {}) => withRows(TABLES, more);
export const mybbDump = (more) => dumpFile('mybb_', mybbTables(more));

/** A thread of one post in each of these forums, whose text is the forum's name as a secret. */
export function withSecrets(forums, more = {}) {
  return {
    forums,
    threads: forums.map(({ fid }) => ({ tid: fid, fid })),
    posts: forums.map(({ fid, name }) => ({ pid: fid, tid: fid, uid: 1, message: `hush-${name}` })),
    ...more,
  };
}
