import { canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { IS_PUBLIC } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import { update } from '../../db/rows.js';
import { count, p, select, t, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { consumeRateLimit } from '../rate-limits.js';
import { findPost } from './reading.js';

export function setLike(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  isLiked: boolean,
): Promise<void> {
  demandConfirmed(forum, viewer);
  const like = { postId, memberId: memberOf(viewer).id };
  return forum.db.write(async (tx) => {
    const post = await findPost(tx, viewer, postId);
    if (!canLike(viewer, post)) throw forbidden(say('You cannot like this post.'));
    if (isLiked === (await tx.like.count({ where: like })) > 0) return;
    await consumeRateLimit(forum, tx, viewer, 'liking');
    await (isLiked
      ? tx.like.createMany({ data: { ...like, createdAt: forum.now() } })
      : tx.like.deleteMany({ where: like }));
    const data = { likeCount: { increment: isLiked ? 1 : -1 } };
    await tx.post.updateMany({ where: { id: postId }, data });
    await tx.thread.updateMany({ where: { id: post.threadId }, data });
    if (isLiked)
      await recordEvent(forum, tx, viewer, { type: 'post.liked', postId, threadId: post.threadId });
  });
}

/** Takes a member's likes off the counts, before they are deleted with the member. */
export async function withdrawLikes(tx: Transaction, memberId: number): Promise<void> {
  await tx.post.updateMany({
    where: { likes: { some: { memberId } } },
    data: { likeCount: { decrement: 1 } },
  });
  const like = table('Like');
  const liked = select({ threadId: p.threadId, total: count() })`FROM ${p}
    WHERE ${IS_PUBLIC} AND ${p.id} IN (SELECT ${like.postId} FROM ${like} WHERE ${like.memberId} = ${memberId})
    GROUP BY ${p.threadId}`.as('liked');
  await tx.execute(sql`${update(t, { likeCount: sql`${t.likeCount} - ${liked.total}` })} FROM ${liked}
    WHERE ${t.id} = ${liked.threadId}`);
}
