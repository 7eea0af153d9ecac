// Liking a post, and the other reactions, which go by the same rules.

import { canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { LIKE } from '../likes.js';
import { demandConfirmed } from '../members/confirmed.js';
import { consumeRateLimit } from '../rate-limits.js';
import { reactionFor } from './reactions.js';
import { findPost } from './reading.js';

export function setReaction(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  emoji: string,
  isGiven: boolean,
): Promise<void> {
  demandConfirmed(forum, viewer);
  const reaction = { postId, memberId: memberOf(viewer).id, emoji: reactionFor(emoji) };
  return forum.db.write(async (tx) => {
    const post = await findPost(tx, viewer, postId);
    if (!canLike(viewer, post))
      throw forbidden(
        reaction.emoji === LIKE
          ? say('You cannot like this post.')
          : say('You cannot react to this post.'),
      );
    if (isGiven === (await tx.reaction.count({ where: reaction })) > 0) return;
    await consumeRateLimit(forum, tx, viewer, 'liking');
    await (isGiven
      ? tx.reaction.createMany({ data: { ...reaction, createdAt: forum.now() } })
      : tx.reaction.deleteMany({ where: reaction }));
    if (reaction.emoji !== LIKE) return;
    const data = { likeCount: { increment: isGiven ? 1 : -1 } };
    await tx.post.updateMany({ where: { id: postId }, data });
    await tx.thread.updateMany({ where: { id: post.threadId }, data });
    if (isGiven)
      await recordEvent(forum, tx, viewer, { type: 'post.liked', postId, threadId: post.threadId });
  });
}

export function setLike(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  isLiked: boolean,
): Promise<void> {
  return setReaction(forum, viewer, postId, LIKE, isLiked);
}
