import { canChooseAnswer } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { forbidden } from '../../base/refusal.js';
import { auditedWrite, subjectOfPost } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { findPost } from './reading.js';

export function setAnswer(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  isAnswer: boolean,
): Promise<void> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const post = await findPost(tx, viewer, postId);
    const { thread } = post;
    if (!canChooseAnswer(viewer, thread, post)) throw forbidden();
    if (isAnswer === (thread.answerId === postId)) return;
    const answerId = isAnswer ? postId : null;
    await tx.thread.updateMany({
      where: { id: thread.id },
      data: { chosenAnswerId: answerId, answerId },
    });
    const type = isAnswer ? 'thread.answered' : 'thread.unanswered';
    await recordEvent(forum, tx, viewer, { type, threadId: thread.id, postId });
    if (thread.authorId !== viewer.member?.id) await audit('answer.changed', subjectOfPost(post));
  });
}
