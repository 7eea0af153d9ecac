import { canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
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
