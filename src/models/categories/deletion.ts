import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, found, invalid } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { select, t } from '../../db/select.js';
import { isIn, type Sql, sql } from '../../db/sql.js';
import { staffAction } from '../audit/recording.js';
import { SIGHT_CHANGE, sightChangeOf, type SightChange } from '../following/moved-posts.js';
import { id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { startJob, stillUnderWay, type JobKind, type Stage, type Step } from '../jobs.js';
import { idsOf, postsInOrder } from '../threads/in-steps.js';
import { updateThreads, type Thread } from '../threads/summary.js';
import { storeAncestors } from './nesting.js';

const ELSEWHERE = 'Choose another category for its threads.';

export const categoryDeletionForm = z.object({ categoryId: id(ELSEWHERE) });

interface Deleting {
  id: number;
  heirId: number;
  change?: SightChange;
}

const THREAD_EFFORT = 2;

function threadsLeft({ tx, details }: Step<Deleting>, which: Sql): Promise<Thread[]> {
  return tx.rows(
    select(t)`FROM ${t} WHERE ${which} AND ${t.categoryId} = ${details.id} ORDER BY ${t.id}`,
  );
}

async function handOver(step: Step<Deleting>, threads: Thread[]): Promise<void> {
  const { heirId: categoryId, change } = step.details;
  await updateThreads(
    step.tx,
    threads.map((thread) => [thread, { categoryId }]),
  );
  if (!change) return;
  const posts = [];
  for (const { id } of threads) posts.push(idsOf(await postsInOrder(step.tx, { threadId: id })));
  await startJob(SIGHT_CHANGE, { ...step, details: change, lists: { posts: posts.flat() } });
}

const handOverSome: Stage<Deleting> = async (step, ids, room) => {
  const next = ids.slice(0, Math.ceil(room / THREAD_EFFORT));
  const threads: Thread[] = [];
  let [done, effort] = [next.length, 0];
  for (const thread of await threadsLeft(step, isIn(t.id, next))) {
    effort += THREAD_EFFORT + (step.details.change ? 1 + thread.postCount / 2 : 0);
    if (effort > room && threads.length > 0) {
      done = next.indexOf(thread.id);
      break;
    }
    threads.push(thread);
  }
  await handOver(step, threads);
  return { done, effort };
};

export const CATEGORY_DELETION: JobKind<Deleting> = {
  name: 'categoryDeletion',
  title: say('Deleting a category'),
  stages: [['threads', handOverSome]],
  async finish(step) {
    // Administrators can still put threads there.
    await handOver(step, await threadsLeft(step, sql`TRUE`));
    await step.tx.category.delete({ where: { id: step.details.id } });
    await storeAncestors(step.tx);
  },
};

/** Until it has gone, it must gain no readers or children, and its heir must stay fit for threads. */
export async function refuseWhileDeleting(db: Reader): Promise<void> {
  if (await db.job.count({ where: { kind: CATEGORY_DELETION.name } })) throw stillUnderWay();
}

export function deleteCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { categoryId: heirId }: z.infer<typeof categoryDeletionForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, audit) => {
    await refuseWhileDeleting(tx);
    const { name } = found(await tx.category.findUnique({ where: { id } }));
    const heir = await tx.category.findUnique({ where: { id: heirId } });
    if (!heir || heir.id === id || heir.isHeading) throw invalid({ categoryId: say(ELSEWHERE) });
    // Moving them up could open them to readers whom this category kept out.
    if (await tx.category.count({ where: { parentId: id } }))
      throw conflict(say('Move or delete the categories inside this one first.'));
    const details = { id, heirId, change: await sightChangeOf(forum, tx, id, heirId) };
    const threads = idsOf(
      await tx.rows(select({ id: t.id })`FROM ${t} WHERE ${t.categoryId} = ${id} ORDER BY ${t.id}`),
    );
    // Its readers lose it at once, however long its threads take to move.
    await tx.category.update({
      where: { id },
      data: { isPublic: false, grants: { deleteMany: {} }, moderators: { deleteMany: {} } },
    });
    await startJob(CATEGORY_DELETION, { forum, tx, actor: viewer, details, lists: { threads } });
    await audit('category.deleted', { detail: `${name} → ${heir.name}` });
  });
}
