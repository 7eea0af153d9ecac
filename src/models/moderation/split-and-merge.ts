import { z } from 'zod';
import { moderates, type Viewer } from '../../access/viewer.js';
import { ignoringJobs, listedThreads, PUBLIC_POST, visiblePosts } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { auditedWrite } from '../audit/recording.js';
import { checkbox, id, many } from '../forms/fields.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { startJob } from '../jobs.js';
import { placeForm } from '../posts/forms.js';
import { claimPosts, idsOf, refuseIfAnyClaimed } from '../threads/in-steps.js';
import type { Thread } from '../threads/summary.js';
import { tagging } from '../threads/tags.js';
import { findModeratedThread } from './finding.js';
import { MERGE, SPLIT } from './moving-posts.js';
import { checkDestination } from './threads.js';

// Splitting and merging. Posts keep their ids, so their permanent links follow them.

const WHICH_THREAD = 'Give the address or the number of another thread that is not hidden.';

export const splitForm = placeForm.extend({ postIds: many(id()), andLater: checkbox });

export const mergeForm = z.object({
  into: z.preprocess(
    (value) =>
      typeof value === 'string' ? (/\/threads\/(\d+)/.exec(value)?.[1] ?? value.trim()) : value,
    id(WHICH_THREAD),
  ),
});

/** Returns the new thread's id. */
export function splitThread(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  input: z.infer<typeof splitForm>,
): Promise<number> {
  const { title, categoryId, postIds, andLater } = input;
  return auditedWrite(forum, viewer, (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      const source = await findModeratedThread(tx, viewer, threadId);
      await checkDestination(tx, viewer, categoryId);
      const chosen = await tx.post.findMany({
        where: { threadId, id: { in: postIds }, ...visiblePosts(viewer) },
        orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
        select: { id: true, createdAt: true, authorId: true },
      });
      const [last] = chosen;
      if (!last || chosen.length < postIds.length)
        throw invalid({ postIds: say('Choose the posts of this thread that should move.') });

      const later = [
        { createdAt: { gt: last.createdAt } },
        { createdAt: last.createdAt, id: { gt: last.id } },
      ];
      const seen = { threadId, ...visiblePosts(ignoringJobs(viewer)) };
      const moves = { OR: [{ id: { in: postIds } }, ...(andLater ? later : [])] };
      const where = { ...seen, ...moves };
      const posts = idsOf(await claimPosts(tx, where));
      // Held posts alone would leave its readers a thread that they cannot open.
      const stays = source.state === 'visible' ? PUBLIC_POST : { removalId: null };
      if (!(await tx.post.count({ where: { ...seen, ...stays, NOT: moves }, take: 1 }))) {
        throw invalid({
          postIds: say('Leave at least one post behind, or move the whole thread instead.'),
        });
      }
      const opening = await tx.post.findFirst({
        where: { ...where, removalId: null },
        orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
        select: { authorId: true },
      });
      const thread = await tx.thread.create({
        data: {
          title,
          categoryId,
          ...tagging(input.tags ?? []),
          authorId: (opening ?? chosen.at(-1))?.authorId,
          lastPostAt: last.createdAt,
        },
      });
      const isNoted = (await tx.post.count({ where: { ...where, ...PUBLIC_POST }, take: 1 })) > 0;
      const details = { fromId: threadId, toId: thread.id, isNoted };
      await startJob(SPLIT, { forum, tx, actor: viewer, details, lists: { posts } });
      await audit('thread.split', { threadId: thread.id, detail: `from thread ${source.id}` });
      return thread.id;
    }),
  );
}

export async function findMergeTarget(
  db: Reader,
  viewer: Viewer,
  sourceId: number,
  { into }: z.infer<typeof mergeForm>,
): Promise<Thread> {
  await findModeratedThread(db, viewer, sourceId);
  // A held or removed thread's title must not become public by gaining posts.
  const target = await db.thread.findFirst({
    where: { id: into, ...listedThreads(viewer) },
  });
  if (!target || into === sourceId) throw invalid({ into: say(WHICH_THREAD) });
  if (!moderates(viewer, 'threads.moderate', target))
    throw invalid({ into: say('That thread is in a category that you do not moderate.') }, 403);
  return target;
}

export function mergeThread(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof mergeForm>,
): Promise<Thread> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const source = await findModeratedThread(tx, viewer, id);
    const target = await findMergeTarget(tx, viewer, id, input);
    const posts = idsOf(await claimPosts(tx, { threadId: id }));
    // Posts must not arrive in a thread that is itself being emptied.
    await refuseIfAnyClaimed(tx, { threadId: target.id });
    await startJob(MERGE, {
      forum,
      tx,
      actor: viewer,
      details: { fromId: id, toId: target.id, isNoted: source.postCount > 0 },
      lists: { posts },
      hides: { threadId: id },
    });
    await audit('thread.merged', {
      threadId: target.id,
      detail: `${source.title} → ${target.title}`,
    });
    return target;
  });
}
