import { canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimit } from '../core/rate-limits.js';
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
    await (isLiked ? tx.like.createMany({ data: like }) : tx.like.deleteMany({ where: like }));
    await tx.post.updateMany({
      where: { id: postId },
      data: { likeCount: { increment: isLiked ? 1 : -1 } },
    });
    if (isLiked)
      await recordEvent(forum, tx, viewer, { type: 'post.liked', postId, threadId: post.threadId });
  });
}
