// How likes are stored, for all that reads them or writes them in bulk. A member likes a post in posts/likes.ts.

import { IS_PUBLIC } from '../access/visibility.js';
import type { Prisma, Transaction } from '../db/database.js';
import { insertInBatches, update } from '../db/rows.js';
import { count, p, pick, select, t, table } from '../db/select.js';
import { isIn, noSql, sql } from '../db/sql.js';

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

/** Takes back a member's likes of these posts, or of all. */
export async function withdrawLikes(
  tx: Transaction,
  memberId: number,
  postIds?: number[],
): Promise<void> {
  const theirs = sql`${reaction.memberId} = ${memberId} AND ${reaction.emoji} = ${LIKE}
    ${postIds ? sql`AND ${isIn(reaction.postId, postIds)}` : noSql}`;
  const isLiked = sql`${p.id} IN (SELECT ${reaction.postId} FROM ${reaction} WHERE ${theirs})`;
  await tx.execute(sql`${update(p, { likeCount: sql`${p.likeCount} - 1` })} WHERE ${isLiked}`);
  const liked = select({ threadId: p.threadId, total: count() })`FROM ${p}
    WHERE ${IS_PUBLIC} AND ${isLiked} GROUP BY ${p.threadId}`.as('liked');
  await tx.execute(sql`${update(t, { likeCount: sql`${t.likeCount} - ${liked.total}` })} FROM ${liked}
    WHERE ${t.id} = ${liked.threadId}`);
  await tx.execute(sql`DELETE FROM ${reaction} WHERE ${theirs}`);
}
