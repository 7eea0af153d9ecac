import { z } from 'zod';
import { destinationsFor, ownsThread } from '../../access/policies.js';
import { moderates, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { auditedWrite } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import { SIGHT_CHANGE, sightChangeOf } from '../following/moved-posts.js';
import { wholeNumber } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { startJob } from '../jobs.js';
import { CHOOSE_CATEGORY, placeForm } from '../posts/forms.js';
import type { RemovalInput } from '../posts/removal.js';
import { beginRemoval, removePosts } from '../posts/removing.js';
import { consumeRateLimit } from '../rate-limits.js';
import { screenLabels } from '../spam/screening.js';
import { claimPosts, idsOf } from '../threads/in-steps.js';
import { relabel } from '../threads/labels.js';
import { addNote } from '../threads/notes.js';
import { findForumThread } from '../threads/reading.js';
import { updateThreads, type Thread } from '../threads/summary.js';
import { findModeratedThread } from './finding.js';

export function setLock(
  forum: Forum,
  viewer: Viewer,
  id: number,
  locked: boolean,
): Promise<Thread> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const thread = await findModeratedThread(tx, viewer, id);
    if (thread.locked === locked) return thread;
    const kind = locked ? 'locked' : 'unlocked';
    await audit(`thread.${kind}`, { threadId: id });
    await recordEvent(forum, tx, viewer, { type: `thread.${kind}`, threadId: id });
    await addNote(forum, tx, id, { kind });
    return tx.thread.update({ where: { id }, data: { locked } });
  });
}

export const slowModeForm = z.object({
  minutes: wholeNumber(
    'Enter a whole number of minutes, up to a week.',
    LIMITS.slowMinutes,
  ).describe('How long each member waits between replies. 0 turns it off.'),
});

export function setSlowMode(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { minutes }: z.infer<typeof slowModeForm>,
): Promise<Thread> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const { slowMinutes } = await findModeratedThread(tx, viewer, id);
    if (minutes !== slowMinutes)
      await audit('thread.slowed', { threadId: id, detail: `${slowMinutes} → ${minutes} min` });
    return tx.thread.update({ where: { id }, data: { slowMinutes: minutes } });
  });
}

/** Returns the category's name. */
export async function checkDestination(
  tx: Transaction,
  viewer: Viewer,
  categoryId: number,
): Promise<string> {
  const category = await tx.category.findFirst({
    where: { id: categoryId, isHeading: false },
  });
  if (!category || !destinationsFor(viewer).some(({ id }) => id === categoryId))
    throw invalid({ categoryId: say(CHOOSE_CATEGORY) });
  return category.name;
}

/** Renames, tags or moves a thread. Its author may not move it. */
export async function editThread(
  forum: Forum,
  viewer: Viewer,
  id: number,
  changes: Partial<z.infer<typeof placeForm>>,
): Promise<Thread> {
  const before = await findForumThread(forum.db.read, viewer, id);
  if (ownsThread(viewer, before)) await screenLabels(forum, viewer, before, changes);
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const thread = await findForumThread(tx, viewer, id);
    const { title = thread.title, categoryId = thread.categoryId } = changes;
    if (!moderates(viewer, 'threads.moderate', thread)) {
      if (!ownsThread(viewer, thread) || categoryId !== thread.categoryId) throw forbidden();
      await consumeRateLimit(forum, tx, viewer, 'posting');
    }
    await relabel(forum, tx, viewer, thread, changes);
    if (categoryId !== thread.categoryId) {
      const names = [
        await checkDestination(tx, viewer, thread.categoryId),
        await checkDestination(tx, viewer, categoryId),
      ];
      const lists = { posts: idsOf(await claimPosts(tx, { threadId: id })) };
      const details = await sightChangeOf(forum, tx, thread.categoryId, categoryId);
      if (details) await startJob(SIGHT_CHANGE, { forum, tx, actor: viewer, details, lists });
      const pinnedInCategory =
        thread.pinnedInCategory && moderates(viewer, 'threads.moderate', { categoryId });
      await updateThreads(tx, [[thread, { categoryId, pinnedInCategory }]]);
      await addNote(forum, tx, id, { kind: 'moved', categoryId: thread.categoryId });
      await recordEvent(forum, tx, viewer, { type: 'thread.moved', threadId: id });
      await audit('thread.moved', { threadId: id, detail: names.join(' → ') });
    }
    return { ...thread, title, categoryId };
  });
}

/** Its author may remove it only while that takes nobody else's words away. */
export function removeThread(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  { reason, isSpam }: RemovalInput,
): Promise<void> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const thread = await findForumThread(tx, viewer, threadId);
    const isModerator = moderates(viewer, 'posts.moderate', thread);
    if (!isModerator) {
      const authors = await tx.post.groupBy({
        by: ['authorId'],
        where: { threadId, removalId: null },
      });
      if (
        !ownsThread(viewer, thread) ||
        authors.some(({ authorId }) => authorId !== thread.authorId)
      )
        throw forbidden(
          say('You can delete only your own thread, and only until someone replies.'),
        );
    }
    if (thread.state === 'removed') return;
    const spamAuthorId = isSpam && isModerator ? (thread.authorId ?? 0) : undefined;
    const removalId = await beginRemoval(forum, tx, viewer, { reason, spamAuthorId });
    await removePosts(forum, tx, viewer, removalId, { threadId });
    await audit('thread.removed', { threadId, detail: reason });
  });
}
