// An action whose work grows with the forum lists the ids that it applies to, and does one step of the
// work in its own transaction. If more is left, it stores a job, which job-runner.ts goes on with.
// Every step leaves the forum whole.

import type { Hidden } from '../access/viewer.js';
import { say, type Message } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import type { Prisma, Reader, Transaction } from '../db/database.js';
import type { Actor } from './events/events.js';
import type { Forum } from './forum.js';

/** No other long action may touch the `posts`, or the `reserved` ones, until the job has ended. */
type Lists = Partial<Record<string, number[]>>;

export interface Step<Details> {
  forum: Forum;
  tx: Transaction;
  actor: Actor;
  details: Details;
  lists: Lists;
}

/** Deals with some of the first ids, for about as much effort as there is room for. Changing a post is an effort of 1. */
export type Stage<Details> = (
  step: Step<Details>,
  ids: number[],
  room: number,
) => Promise<{ done: number; effort: number }>;

export interface JobKind<Details> {
  /** Stored with its jobs, so it must never change. Nor may the order of its stages. */
  name: string;
  /** For the page of progress. A job that nobody waits for has none. */
  title?: Message;
  /** Each goes through the list that it names. */
  stages: [list: string, stage: Stage<Details>][];
  finish?: (step: Step<Details>) => Promise<unknown>;
}

export type Work<Details> = (step: Step<Details>, ids: number[]) => Promise<unknown>;

/** A stage in which every id takes the same effort. */
export function evenly<Details>(effort: number, work: Work<Details>): Stage<Details> {
  return async (step, ids, room) => {
    const some = ids.slice(0, Math.ceil(room / effort));
    await work(step, some);
    return { done: some.length, effort: some.length * effort };
  };
}

/** Gives how far the job has come, or nothing once it has finished. */
async function advance<Details>(
  { stages, finish }: JobKind<Details>,
  step: Step<Details>,
  done: number,
  room = step.forum.stepSize,
): Promise<number | undefined> {
  let end = 0;
  for (const [list, stage] of stages) {
    const ids = step.lists[list] ?? [];
    end += ids.length;
    if (done >= end) continue;
    if (room <= 0) return done;
    const result = await stage(step, ids.slice(done - end), room);
    done += result.done;
    room -= result.effort;
    if (done < end) return done;
  }
  await finish?.(step);
  return undefined;
}

type Start<Details> = Step<Details> & { hides?: Hidden };

export async function storeJob<Details>(
  { name, stages }: JobKind<Details>,
  { forum, tx, actor, details, lists, hides = {} }: Start<Details>,
  done = 0,
): Promise<void> {
  await tx.job.createMany({
    data: {
      kind: name,
      actorId: actor.member?.id,
      createdAt: forum.now(),
      done,
      total: stages.reduce((sum, [list]) => sum + (lists[list]?.length ?? 0), 0),
      hides: JSON.stringify(hides),
      details: JSON.stringify(details),
      lists: JSON.stringify(lists),
    },
  });
}

/** Says whether anything is left for later. */
export async function startJob<Details>(
  kind: JobKind<Details>,
  start: Start<Details>,
): Promise<boolean> {
  // Making a long list was work enough for this transaction.
  const isLong = Object.values(start.lists).some(
    (ids = []) => ids.length > 2 * start.forum.stepSize,
  );
  const done = await advance(kind, start, 0, isLong ? 1 : undefined);
  if (done !== undefined) await storeJob(kind, start, done);
  return done !== undefined;
}

/** The work and the job's place in it are written together, so each step takes effect once. */
export async function continueJob<Details>(
  forum: Forum,
  tx: Transaction,
  kind: JobKind<Details>,
  job: Prisma.JobModel,
): Promise<void> {
  const actor = { member: job.actorId === null ? null : { id: job.actorId } };
  const [details, lists] = [JSON.parse(job.details) as Details, JSON.parse(job.lists) as Lists];
  const done = await advance(kind, { forum, tx, actor, details, lists }, job.done);
  const where = { id: job.id };
  await (done === undefined
    ? tx.job.deleteMany({ where })
    : tx.job.updateMany({ where, data: { done } }));
}

export const stillUnderWay = (): Refusal =>
  new Refusal(409, say('An earlier change to this is still under way. Try again in a minute.'), {
    code: 'under_way',
  });

/** Actions on the same posts follow one another whole, so that each can be undone exactly. */
export async function refuseIfClaimed(db: Reader, postIds: number[]): Promise<void> {
  const wanted = new Set(postIds);
  for (const job of await db.job.findMany({ select: { lists: true } })) {
    const { posts = [], reserved = [] } = JSON.parse(job.lists) as Lists;
    if ([...posts, ...reserved].some((id) => wanted.has(id))) throw stillUnderWay();
  }
}
