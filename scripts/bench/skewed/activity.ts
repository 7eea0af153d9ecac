// What ten years of use leave beside the posts, and no import brings.

import { PUBLIC_POST } from '../../../src/access/visibility.js';
import type { Transaction } from '../../../src/db/database.js';
import { insertInBatches } from '../../../src/db/rows.js';
import { THE_START } from '../../../src/models/following/batches.js';
import { random, words } from '../prose.js';
import {
  BIGGEST_CATEGORY,
  MEMBERS,
  someMember,
  THREADS,
  times,
  upTo,
  type Shape,
} from './shape.js';

const distinct = <T>(rows: T[], keyOf: (row: T) => unknown[]): T[] => [
  ...new Map(rows.map((row) => [keyOf(row).join(), row])).values(),
];

export async function addActivity(tx: Transaction, shape: Shape): Promise<void> {
  const posts = (
    await tx.post.findMany({
      where: { ...PUBLIC_POST, thread: { categoryId: { not: null } } },
      select: { id: true, threadId: true, authorId: true, createdAt: true },
      orderBy: { createdAt: 'asc' },
    })
  ).map(({ id, authorId, ...rest }) => ({ postId: id, memberId: authorId ?? 0, ...rest }));
  const share = (part: number) => posts.filter(() => random() < part);
  const reader = () => (random() < 0.1 ? MEMBERS.prolific : someMember(shape));
  const visits = [...posts, ...share(0.5).map((post) => ({ ...post, memberId: reader() }))];
  const inThread = ({ memberId, threadId }: (typeof posts)[number]) => [memberId, threadId];

  // An import counts everything as read.
  await tx.member.updateMany({ data: { readAllAt: null } });
  // Few want mail of what they watch, or one reply would mean thousands for the benchmark's own mail server.
  await tx.member.updateMany({
    where: { id: { gt: shape.members / 100 } },
    data: { mailLevel: 'direct' },
  });
  await insertInBatches(
    tx,
    'ReadMark',
    distinct(visits, inThread).map(({ memberId, threadId, createdAt }) => ({
      memberId,
      threadId,
      batch: '',
      readFrom: THE_START,
      readAt: createdAt,
    })),
  );
  await insertInBatches(
    tx,
    'ThreadWatch',
    distinct(posts, inThread).map(({ memberId, threadId }) => ({
      memberId,
      threadId,
      watch: random() < 0.02 ? 'muted' : 'watching',
    })),
  );
  await insertInBatches(
    tx,
    'CategoryWatch',
    times(shape.members / 20, (at) => ({
      memberId: MEMBERS.prolific + 20 * at,
      categoryId: BIGGEST_CATEGORY,
      watch: 'watching',
    })),
  );
  await insertInBatches(
    tx,
    'Bookmark',
    share(0.05).map(({ postId }) => ({ postId, memberId: reader() })),
  );
  await insertInBatches(
    tx,
    'Notification',
    share(0.5).map(({ postId, threadId, createdAt }) => ({
      memberId: reader(),
      postId,
      threadId,
      // Older ones than half a year would have been swept.
      createdAt: new Date(Date.now() - (Date.now() - createdAt.getTime()) / 21),
      kind: random() < 0.2 ? 'mention' : 'reply',
      isRead: random() < 0.8,
    })),
  );

  const ofProlific = posts.filter(({ memberId }) => memberId === MEMBERS.prolific);
  await insertInBatches(
    tx,
    'Report',
    times(shape.reports * 10, (at) => {
      const among = at % 7 === 0 ? ofProlific : posts;
      return {
        postId: among[upTo(among.length) - 1]?.postId ?? 0,
        reporterId: someMember(shape),
        reason: words(8),
        createdAt: new Date(),
        open: at >= shape.reports * 9,
      };
    }),
  );
  await insertInBatches(
    tx,
    'AuditEntry',
    share(0.5).map(({ memberId, threadId, postId, createdAt }) => {
      const handle = memberId === MEMBERS.prolific ? 'prolific' : `user${memberId}`;
      const entry = { createdAt, memberId, memberHandle: handle, address: '192.0.2.1' };
      return random() < 0.9
        ? { action: 'login', actorHandle: handle, threadId: null, postId: null, ...entry }
        : { action: 'post.edited', actorHandle: 'moderator', threadId, postId, ...entry };
    }),
  );
  await tx.thread.update({ where: { id: THREADS.long }, data: { pinned: true } });
}
