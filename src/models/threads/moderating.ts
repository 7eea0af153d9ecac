import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { record, staffAction } from '../audit/recording.js';
import { threadForm } from '../posts/posting.js';
import { removePosts } from '../posts/removal.js';
import { findThread } from './reading.js';
import { updateThreads, type Thread } from './summary.js';

export const placeForm = threadForm.pick({ title: true, categoryId: true });

export function flagThread(
  forum: Forum,
  viewer: Viewer,
  id: number,
  flag: 'pinned' | 'locked',
  value: boolean,
): Promise<Thread> {
  return staffAction(forum, viewer, 'threads.moderate', async (tx, note) => {
    const thread = await findThread(tx, viewer, id);
    if (thread[flag] !== value)
      await note(value ? `thread.${flag}` : `thread.un${flag}`, { threadId: id });
    return tx.thread.update({ where: { id }, data: { [flag]: value } });
  });
}

/** The audit log is where the old title is kept. */
export async function retitle(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  thread: Thread,
  title: string,
): Promise<void> {
  await tx.thread.update({ where: { id: thread.id }, data: { title } });
  await record(forum, tx, viewer, 'thread.renamed', {
    threadId: thread.id,
    detail: `${thread.title} → ${title}`,
  });
}

/** A moderator can put a thread wherever they can read it. Returns the category's name. */
export async function checkDestination(
  tx: Transaction,
  viewer: Viewer,
  categoryId: number,
): Promise<string> {
  const category = await tx.category.findFirst({
    where: { id: { equals: categoryId, in: viewer.categories.read } },
  });
  if (!category) throw invalid({ categoryId: say('Choose one of the categories.') });
  return category.name;
}

/** Renames a thread, moves it, or both. */
export function placeThread(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { title, categoryId }: z.infer<typeof placeForm>,
): Promise<Thread> {
  return staffAction(forum, viewer, 'threads.moderate', async (tx, note) => {
    const thread = await findThread(tx, viewer, id);
    if (title !== thread.title) await retitle(forum, tx, viewer, thread, title);
    if (categoryId !== thread.categoryId) {
      const names = [
        await checkDestination(tx, viewer, thread.categoryId),
        await checkDestination(tx, viewer, categoryId),
      ];
      await updateThreads(tx, [[thread, { categoryId }]]);
      await note('thread.moved', { threadId: id, detail: names.join(' → ') });
    }
    return { ...thread, title, categoryId };
  });
}

export function removeThread(forum: Forum, viewer: Viewer, threadId: number): Promise<void> {
  return staffAction(forum, viewer, 'posts.moderate', async (tx, note) => {
    if ((await findThread(tx, viewer, threadId)).state === 'removed') return;
    await removePosts(forum, tx, viewer, { threadId });
    await note('thread.removed', { threadId });
  });
}
