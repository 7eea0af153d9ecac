// Goes on with the jobs of long actions, on any node.

import pLimit, { type LimitFunction } from 'p-limit';
import { OF_STAFF } from '../access/permissions.js';
import { can, memberOf, type Author, type Viewer } from '../access/viewer.js';
import type { Message } from '../base/message.js';
import { found } from '../base/refusal.js';
import type { Prisma } from '../db/database.js';
import { matches, type Filter } from '../db/filters.js';
import { select, table } from '../db/select.js';
import { letOthersWrite } from '../db/write-queue.js';
import { MEMBER_DELETION } from './accounts/erasing.js';
import { restWhileBusy, runInBackground } from './background.js';
import { CATEGORY_DELETION } from './categories/deletion.js';
import { SIGHT_CHANGE } from './following/moved-posts.js';
import type { Forum } from './forum.js';
import { continueJob, type JobKind } from './jobs.js';
import { authorsById } from './members/lookup.js';
import { MERGE, SPLIT } from './moderation/moving-posts.js';
import { RESTORATION } from './moderation/restoring.js';
import { REMOVAL } from './posts/removing.js';
import { RENUMBERING } from './threads/in-steps.js';

const KINDS = [
  CATEGORY_DELETION,
  MEMBER_DELETION,
  MERGE,
  REMOVAL,
  RENUMBERING,
  RESTORATION,
  SIGHT_CHANGE,
  SPLIT,
] as JobKind<unknown>[];

export const JOB_NAMES = KINDS.flatMap(({ name, title }) => (title ? name : []));

const kindNamed = (name: string) => found(KINDS.find((kind) => kind.name === name));

/** A process takes one step at a time and rests after it, however many wait for its jobs. */
const turns = new WeakMap<Forum, LimitFunction>();

/** Says whether the job was still there. */
export function takeStep(forum: Forum, id: number): Promise<boolean> {
  const inTurn = turns.get(forum) ?? pLimit(1);
  turns.set(forum, inTurn);
  return inTurn(async () => {
    const start = performance.now();
    const job = await forum.db.write(async (tx) => {
      const stored = await tx.job.findUnique({ where: { id } });
      if (stored) await continueJob(forum, tx, kindNamed(stored.kind), stored);
      return stored;
    });
    if (!job) return false;
    const took = performance.now() - start;
    await letOthersWrite();
    // A busy forum keeps over half of the time. Its own notifying and indexing count as busy too.
    await restWhileBusy(5, undefined, took);
    return true;
  });
}

/** Oldest first, until the signal. A job that fails stays for the next time, and holds up no other. Says whether all have ended. */
async function runJobs(
  forum: Forum,
  signal: AbortSignal,
  which: Filter<'Job'> = {},
): Promise<boolean> {
  const job = table('Job');
  const jobs = await forum.db.read.rows(
    select({ id: job.id })`FROM ${job} WHERE ${matches(job, which)} ORDER BY ${job.id}`,
  );
  let ended = 0;
  for (const { id } of jobs)
    try {
      let isLeft = true;
      while (isLeft && !signal.aborted) isLeft = await takeStep(forum, id);
      if (!isLeft) ended++;
    } catch (error) {
      forum.log.error({ err: error, jobId: id }, 'a long action could not go on');
    }
  return ended === jobs.length;
}

export function runJobsInBackground(forum: Forum, signal: AbortSignal): Promise<void> {
  return runInBackground(forum, signal, () => runJobs(forum, signal).then(() => false));
}

/** Does an action, and then for so long at most the jobs that it leaves. */
export async function withItsJobs<T>(
  forum: Forum,
  viewer: Viewer,
  milliseconds: number,
  action: () => Promise<T>,
): Promise<{ result: T; isDone: boolean }> {
  const own = { actorId: memberOf(viewer).id, createdAt: { gte: forum.now() } };
  const result = await action();
  return {
    result,
    isDone: await runJobs(forum, AbortSignal.timeout(Math.ceil(milliseconds)), own),
  };
}

export interface Progress extends Pick<Prisma.JobModel, 'id' | 'kind' | 'createdAt'> {
  title: Message;
  percent: number;
  actor?: Author;
}

/** Staff see everyone's. It does not say what a job is about, or how large that is, as it may be hidden from them. */
export async function listJobs({ db }: Forum, viewer: Viewer): Promise<Progress[]> {
  const jobs = await db.read.job.findMany({
    where: can(viewer, OF_STAFF) ? {} : { actorId: memberOf(viewer).id },
    omit: { lists: true, details: true },
    orderBy: { id: 'asc' },
  });
  const actors = await authorsById(
    db.read,
    jobs.flatMap(({ actorId }) => actorId ?? []),
  );
  return jobs.flatMap(({ id, kind, createdAt, done, total, actorId }) => {
    const { title } = kindNamed(kind);
    const percent = Math.floor((100 * done) / total);
    return title ? { id, kind, createdAt, title, percent, actor: actors.get(actorId ?? 0) } : [];
  });
}
