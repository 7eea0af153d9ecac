// What a moderator does with the posts in the queue.

import { z } from 'zod';
import { demand, demandModerator, type Viewer } from '../../access/viewer.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { say } from '../../base/message.js';
import { conflict, forbidden, Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { recordAudit, subjectOfPost } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import { revealApproved } from '../following/batches.js';
import { id, many } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { changePost } from '../posts/changing.js';
import { refuseIfChanged } from '../posts/edit-conflicts.js';
import type { PostInThread } from '../posts/reading.js';
import { leavesTitle } from '../posts/openings.js';
import { refuseIfRemoved, removalForm, removePost } from '../posts/removal.js';
import { heldFor, holdOf } from '../spam/holds.js';
import { findModeratedPost } from './finding.js';
import { isForOthers } from './queue.js';
import { cleanUpSpammer } from './suspensions.js';

async function publish(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  post: PostInThread,
): Promise<void> {
  const { id, threadId } = post;
  await revealApproved(forum, tx, viewer, post);
  await changePost(forum, tx, viewer, 'post.published', {
    where: { id },
    data: { held: false, heldFor: post.heldFor || heldFor('approval') },
  });
  await recordEvent(forum, tx, viewer, { type: 'post.approved', postId: id, threadId });
  await recordAudit(forum, tx, viewer, 'post.approved', subjectOfPost(post));
}

/** Says whether there were any. */
async function closeReports(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  post: PostInThread,
): Promise<boolean> {
  const { count } = await tx.report.updateMany({
    where: { postId: post.id, open: true },
    data: { open: false },
  });
  if (count === 0) return false;
  if (await isForOthers(forum, tx, viewer, post))
    throw forbidden(say('This is your own post, so another moderator must decide on its reports.'));
  await recordEvent(forum, tx, viewer, {
    type: 'post.cleared',
    postId: post.id,
    threadId: post.threadId,
  });
  await recordAudit(forum, tx, viewer, 'report.dismissed', subjectOfPost(post));
  return true;
}

const isHiddenByReports = (post: PostInThread): boolean =>
  post.held && holdOf(post).kind === 'reports';

/** A post that the reports hid comes back. */
export function dismissReports(forum: Forum, viewer: Viewer, postId: number): Promise<void> {
  return forum.db.write(async (tx) => {
    const post = await findModeratedPost(tx, viewer, postId);
    // A post that its author deleted keeps its reports.
    if (!(await closeReports(forum, tx, viewer, post))) await refuseIfRemoved(tx, post);
    if (isHiddenByReports(post)) await publish(forum, tx, viewer, post);
  });
}

/** Of a post that reports hid, this dismisses them. */
export function approvePost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  seen?: string,
): Promise<void> {
  return forum.db.write(async (tx) => {
    const post = await findModeratedPost(tx, viewer, id);
    await refuseIfRemoved(tx, post);
    if (!post.held) return;
    refuseIfChanged(post, seen);
    if (isHiddenByReports(post)) await closeReports(forum, tx, viewer, post);
    await publish(forum, tx, viewer, post);
  });
}

export const decisionForm = z.object({
  decision: z
    .enum(['approve', 'remove', 'spam', 'spammer'], 'Choose one.')
    .describe('`approve` also dismisses reports. `spammer` cleans up after each post’s author.'),
  postIds: many(id()).pipe(
    z.array(z.int()).min(1, 'Tick the posts first.').max(LIMITS.decisions, 'That is too many.'),
  ),
  reason: removalForm.shape.reason,
  versions: z
    .record(z.string(), z.string())
    .optional()
    .describe('By post id. One that has changed since is not approved.'),
});

type Decision = z.infer<typeof decisionForm>;

async function decideOne(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { decision, reason, versions }: Decision,
  cleanedUp: Set<number>,
): Promise<void> {
  const post = await findModeratedPost(forum.db.read, viewer, id);
  if (decision === 'approve') {
    if (post.removalId === null) {
      refuseIfChanged(post, versions?.[id]);
      await approvePost(forum, viewer, id, versions?.[id]);
    }
    await dismissReports(forum, viewer, id);
  } else if (decision === 'spammer' && post.authorId) {
    if (!cleanedUp.has(post.authorId)) await cleanUpSpammer(forum, viewer, post.authorId);
    cleanedUp.add(post.authorId);
  } else if (decision === 'remove' && (await leavesTitle(forum.db.read, post))) {
    throw conflict(
      say('A post that began a thread can go alone or with its thread, so choose for each one.'),
    );
  } else if (post.removalId === null) {
    await removePost(forum, viewer, id, { reason, isSpam: decision !== 'remove' });
  } else await forum.db.write((tx) => closeReports(forum, tx, viewer, post));
}

/** Each post is an act of its own, which can be undone alone. Returns those that were refused, and why. */
export async function decide(
  forum: Forum,
  viewer: Viewer,
  input: Decision,
): Promise<{ postId: number; refusal: Refusal }[]> {
  demandModerator(viewer, 'posts.moderate');
  if (input.decision === 'spammer') demand(viewer, 'members.suspend');
  const refused = [];
  const cleanedUp = new Set<number>();
  for (const postId of input.postIds) {
    await yieldToEventLoop();
    try {
      await decideOne(forum, viewer, postId, input, cleanedUp);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.push({ postId, refusal: error });
    }
  }
  return refused;
}
