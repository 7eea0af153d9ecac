// For each importer, the arguments that bring in 2,000 posts in threads of ten, or 2,000 members.

import { join } from 'node:path';
import { writeBoard } from '../../scripts/bench/board.js';
import { words } from '../../scripts/bench/prose.js';
import { times } from '../../scripts/bench/skewed/shape.js';
import { pgDump } from '../support/discourse.js';
import { folderWith } from '../support/dumps.js';
import { scratchFolder } from '../support/environment.js';
import { mybbDump } from '../support/mybb.js';
import { smfDump } from '../support/smf.js';
import { fileWith } from '../support/sources.js';

const POSTS = 2000;
const threads = (make) => times(POSTS / 10, (at) => make(at + 1, 10 * at + 1));
/** `make` is given a post's id, its thread's, that of the thread's first post, and its text. */
const posts = (make) =>
  times(POSTS, (at) => make(at + 1, Math.floor(at / 10) + 1, at - (at % 10) + 1, words(87)));

export const SOURCES = {
  users() {
    const rows = times(POSTS, (at) => `listed${at},listed${at}@example.org,,true\n`);
    return [fileWith(`username,email,password,enabled\n${rows.join('')}`)];
  },
  phpbb() {
    const file = join(scratchFolder(), 'board.db');
    writeBoard(file, { posts: POSTS, topics: POSTS / 10, users: 20, longest: 10 }, '');
    return [`file:${file}`];
  },
  mybb: () => [
    mybbDump({
      threads: threads((tid, firstpost) => ({ tid, firstpost })),
      posts: posts((pid, tid, _, message) => ({ pid, tid, message })),
    }),
  ],
  smf: () => [
    smfDump({
      topics: threads((id, first) => ({ id_topic: id, id_first_msg: first })),
      messages: posts((id, topic, _, body) => ({ id_msg: id, id_topic: topic, body })),
    }),
  ],
  discourse() {
    const dump = pgDump({
      topics: threads((id) => ({ id })),
      posts: posts((id, topic, first, raw) => ({
        id,
        topic_id: topic,
        post_number: id - first + 1,
        raw,
      })),
    });
    return [fileWith(dump, 'dump.sql.gz')];
  },
  mbox() {
    const mails = posts(
      (id, thread, first, text) =>
        `From a Mon Jan 02 10:00:00 2023\nFrom: sender${id % 20}@example.org\nDate: 2 Jan 2023 10:00 +0000\nSubject: Thread ${thread}\n` +
        `Message-ID: <${id}@example.org>\n${id > first ? `References: <${first}@example.org>\n` : ''}\n${text}\n\n`,
    );
    return [fileWith(mails.join(''), 'list.mbox')];
  },
  stackexchange() {
    const rows = posts(
      (id, _, first, text) =>
        `<row Id="${id}" ${id > first ? `PostTypeId="2" ParentId="${first}"` : 'PostTypeId="1" Title="Title"'} CreationDate="2014-02-01T10:00:00.000" Body="${text}"/>`,
    );
    const files = {
      'Posts.xml': `<all>${rows.join('')}</all>`,
      'Users.xml': '<all/>',
      'Comments.xml': '<all/>',
    };
    return [folderWith(files), '--site', 'beer.stackexchange.com'];
  },
};
