import { canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { consumeRateLimit } from '../rate-limits.js';
import { recordEvent } from '../events/events.js';
import { demandConfirmed } from '../members/confirmed.js';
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
  await tx.$executeRaw`UPDATE "Thread" SET "likeCount" = "likeCount" - liked."total"
    FROM (SELECT p."threadId", COUNT(*) AS "total" FROM "Like" l JOIN "Post" p ON p."id" = l."postId"
      WHERE l."memberId" = ${memberId} AND NOT p."held" AND p."removalId" IS NULL GROUP BY p."threadId") liked
    WHERE "Thread"."id" = liked."threadId"`;
}
