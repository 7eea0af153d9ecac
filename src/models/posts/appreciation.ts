// Likes, and the answer that solves a thread.

import { canChooseAnswer, canLike } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { forbidden } from '../../refusal.js';
import { about, record } from '../audit/recording.js';
import { demandConfirmed } from '../members/addresses.js';
import { spend } from '../rates.js';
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
    if (!canLike(viewer, await findPost(tx, viewer, postId)))
      throw forbidden(say('You cannot like this post.'));
    if (isLiked === (await tx.like.count({ where: like })) > 0) return;
    await spend(forum, tx, viewer, 'liking');
    await (isLiked ? tx.like.createMany({ data: like }) : tx.like.deleteMany({ where: like }));
    await tx.post.updateMany({
      where: { id: postId },
      data: { likeCount: { increment: isLiked ? 1 : -1 } },
    });
  });
}

export function setAnswer(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  isAnswer: boolean,
): Promise<void> {
  return forum.db.write(async (tx) => {
    const post = await findPost(tx, viewer, postId);
    const { thread } = post;
    if (!canChooseAnswer(viewer, thread, post)) throw forbidden();
    if (isAnswer === (thread.answerId === postId)) return;
    await tx.thread.updateMany({
      where: { id: thread.id },
      data: { answerId: isAnswer ? postId : null },
    });
    if (thread.authorId !== viewer.member?.id)
      await record(forum, tx, viewer, 'answer.changed', about(post));
  });
}
