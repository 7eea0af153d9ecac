import { z } from 'zod';
import { canModeratePost, canRemovePost } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, forbidden } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { recordAudit, subjectOfPost } from '../audit/recording.js';
import { blankOr, checkbox, reason } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';
import { beginsThread } from './openings.js';
import { findPost, type PostInThread } from './reading.js';
import { beginRemoval, removePosts } from './removing.js';

/** What a moderator can say of a removal. */
export const removalForm = z.object({
  reason: blankOr(reason).describe('For moderators. The author is shown it.'),
  isSpam: checkbox.describe(
    'For moderators. The spam filter learns from the post. One that began a thread takes the thread along.',
  ),
});

export type RemovalInput = Partial<z.infer<typeof removalForm>>;

/** For a moderator who acts on a post as it was on their page. */
export async function refuseIfRemoved(
  db: Reader,
  { removalId, authorId }: PostInThread,
): Promise<void> {
  if (removalId === null) return;
  const by = await db.member.findFirst({ where: { removals: { some: { id: removalId } } } });
  throw conflict(
    !by
      ? say('This post has been removed meanwhile.')
      : by.id === authorId
        ? say('Its author has deleted this post meanwhile.')
        : say('{name} has removed this post meanwhile.', { name: by.displayName }),
  );
}

export async function findRemovablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (canModeratePost(viewer, post.thread, post)) await refuseIfRemoved(db, post);
  if (!canRemovePost(viewer, post.thread, post)) throw forbidden();
  return post;
}

/** Returns the thread as it is afterwards, and where in it the post stood. */
export function removePost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: RemovalInput = {},
): Promise<{ thread: Thread; position: number; isOwn: boolean }> {
  return forum.db.write(async (tx) => {
    const post = await findRemovablePost(tx, viewer, id);
    const isOwn = post.authorId === viewer.member?.id;
    const { reason, isSpam } = isOwn ? {} : input;
    // Or the spammer's title would stay, over someone else's reply.
    const which = isSpam && (await beginsThread(tx, post)) ? { threadId: post.threadId } : { id };
    const spamAuthorId = isSpam ? (post.authorId ?? 0) : undefined;
    const removalId = await beginRemoval(forum, tx, viewer, { reason, spamAuthorId });
    await removePosts(forum, tx, viewer, removalId, which);
    if (!isOwn)
      await recordAudit(forum, tx, viewer, input.isSpam ? 'post.removed-as-spam' : 'post.removed', {
        ...subjectOfPost(post),
        detail: input.reason,
      });
    const thread = await tx.thread.findUniqueOrThrow({ where: { id: post.threadId } });
    return { thread, isOwn, position: Math.min(post.position, thread.postCount) };
  });
}
