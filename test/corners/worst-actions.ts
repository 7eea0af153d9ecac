// The worst record of each action, for its form and its operation alike. The others act on records that the tests make.

import { BIGGEST_CATEGORY, MEMBERS, THREADS } from '../../scripts/bench/skewed/shape.js';
import { PUBLIC_POST } from '../../src/access/visibility.js';
import { storeAncestors } from '../../src/models/categories/nesting.js';
import { holdPost } from '../../src/models/posts/holding.js';
import { GENERAL } from '../support/forum.js';

const longest = { id: THREADS.longest };
const prolific = { id: MEMBERS.prolific };
const inLongest = ({ db }, where, order = 'asc') =>
  db.post.findFirst({
    where: { threadId: THREADS.longest, id: { gt: 2 }, ...where },
    orderBy: { position: order },
    select: { id: true },
  });
const by = (name, fields) => (stage) => ({ by: stage.people[name], ...fields });

/** Each has ten times the work in the large forum, and leaves less for the next, so they go last and in this order. */
export const LONG = {
  '(POST|PATCH) (/api/v1)?/threads/:id$': () => ({ ...longest, categoryId: GENERAL }),
  '/threads/:id/merge': () => ({ id: THREADS.long, into: THREADS.longest }),
  async '/threads/:id/split'(stage) {
    const { postCount } = await stage.db.thread.findUnique({ where: longest });
    const { id } = await inLongest(stage, { ...PUBLIC_POST, position: { gt: postCount >> 1 } });
    return { ...longest, postIds: [id], andLater: true };
  },
  async 'POST /admin/categories/:id/deletion|DELETE /api/v1/categories/:id$'({ forum }) {
    await forum.db.write(async (tx) => {
      await tx.category.updateMany({
        where: { parentId: BIGGEST_CATEGORY },
        data: { parentId: null },
      });
      await storeAncestors(tx);
    });
    return { id: BIGGEST_CATEGORY, categoryId: BIGGEST_CATEGORY + 1 };
  },
  'POST /threads/:id/deletion|DELETE /api/v1/threads/:id$': () => longest,
  '/:id/cleanup': () => prolific,
  async '/moderation/removals/:id/deletion'({ db, people }) {
    const find = () => db.removal.findFirst({ where: { spammerId: MEMBERS.prolific } });
    if (!(await find())) await people.root.post(`/users/${MEMBERS.prolific}/cleanup`);
    return { id: (await find()).id };
  },
  '/admin/members/:id/deletion': () => ({ ...prolific, posts: 'remove' }),
  '/preferences/deletion': by('prolific', { posts: 'anonymise' }),
};

/** One post is little work, but those after it in its thread are numbered anew. */
export const RENUMBERING = {
  'POST /posts/:id/deletion|DELETE /api/v1/posts/:id$': (stage) => inLongest(stage, PUBLIC_POST),
  '/posts/:id/restoration': (stage) => inLongest(stage, { removalId: { not: null } }),
  async '/posts/:id/approval'(stage) {
    const [post, viewer] = [
      await stage.db.post.findUnique({ where: await inLongest(stage, PUBLIC_POST) }),
      await stage.viewerOf(stage.people.root),
    ];
    await stage.forum.db.write((tx) => holdPost(stage.forum, tx, viewer, post, 'reports'));
    return { id: post.id };
  },
  async '/decisions'({ db }) {
    const reports = await db.report.findMany({
      where: { open: true, post: PUBLIC_POST },
      take: 10,
    });
    const ids = [...new Set(reports.map(({ postId }) => postId))];
    return { decision: 'remove', posts: ids, postIds: ids };
  },
};

export const SHORT = {
  '/participants$': by('prolific', { id: THREADS.conversation, recipients: ['quiet'] }),
  '/participants/:memberId': by('prolific', {
    id: THREADS.conversation,
    memberId: MEMBERS.admin,
  }),
  '/participants/(deletion|me)': by('moderator', { id: THREADS.conversation }),
  async '/threads/:id/vote'({ db, people }) {
    const { id } = await db.pollOption.findFirst({ where: { postId: 1 } });
    return { by: people.prolific, ...longest, optionIds: [id] };
  },
  '/threads/:id/(posts|watch|draft)$': by('prolific', longest),
  '/threads/:id/(pin|lock|slow-mode)': () => longest,
  'POST (/api/v1)?/threads$': by('prolific', { categoryId: BIGGEST_CATEGORY }),
  '/posts/:id/read': async (stage) =>
    by('prolific', await inLongest(stage, PUBLIC_POST, 'desc'))(stage),
  '/posts/:id/answer': async (stage) => by('prolific', await inLongest(stage, PUBLIC_POST))(stage),
  '/posts/:id/(like|reactions|reports?$)|/dismissal': () => ({ id: 1, emoji: '🎉', kind: 'spam' }),
  '/posts/:id(/bookmark.*)?$': by('prolific', { id: 1, title: [] }),
  '/categories/:id/watch': by('prolific', { id: BIGGEST_CATEGORY }),
  '(POST /admin|PATCH /api/v1)/categories/:id$': () => ({ id: BIGGEST_CATEGORY, isPublic: true }),
  '/clearance|DELETE /api/v1/unread|/notifications/read|POST /preferences$|v1/me(/icon)?$':
    by('prolific'),
  '/(users|members)/:id(/(block|notes|vouch|silence|suspension).*)?$': () => prolific,
};
