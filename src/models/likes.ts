// How likes are stored, for all that reads them or writes them in bulk. A member likes a post in posts/likes.ts.

import { IS_PUBLIC } from '../access/visibility.js';
import type { Prisma, Transaction } from '../db/database.js';
import { insertInBatches, update } from '../db/rows.js';
import { count, p, pick, select, t, table } from '../db/select.js';
import { sql } from '../db/sql.js';

/** A like is the reaction with this emoji. Only likes are counted on their post and thread. */
export const LIKE = '❤️';

const reaction = table('Reaction');

export const like = select(
  pick(reaction, 'postId', 'memberId', 'createdAt'),
)`FROM ${reaction} WHERE ${reaction.emoji} = ${LIKE}`.as('likes');

export const likedBy = (memberId: number): Prisma.PostWhereInput => ({
  reactions: { some: { memberId, emoji: LIKE } },
});

/** Their posts must count them already. */
export function insertLikes(
  tx: Transaction,
  likes: { postId: number; memberId: number }[],
): Promise<void> {
  return insertInBatches(
    tx,
    'Reaction',
    likes.map((each) => ({ ...each, emoji: LIKE })),
  );
}

/** Takes a member's likes off the counts, before they are deleted with the member. */
export async function withdrawLikes(tx: Transaction, memberId: number): Promise<void> {
  await tx.post.updateMany({ where: likedBy(memberId), data: { likeCount: { decrement: 1 } } });
  const liked = select({ threadId: p.threadId, total: count() })`FROM ${p}
    WHERE ${IS_PUBLIC} AND ${p.id} IN (SELECT ${like.postId} FROM ${like} WHERE ${like.memberId} = ${memberId})
    GROUP BY ${p.threadId}`.as('liked');
  await tx.execute(sql`${update(t, { likeCount: sql`${t.likeCount} - ${liked.total}` })} FROM ${liked}
    WHERE ${t.id} = ${liked.threadId}`);
}
