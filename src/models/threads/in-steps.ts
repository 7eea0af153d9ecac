// Changing any number of posts, in threads of any length, a step at a time.

import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { updateRow } from '../../db/rows.js';
import { count, p, pick, select, sum, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { refuseIfClaimed, storeJob, type JobKind, type Stage, type Work } from '../jobs.js';
import { renumber, storeSummaries } from './summary.js';

type ListedPost = Pick<Prisma.PostModel, 'id' | 'threadId' | 'removalId'>;

export const idsOf = (rows: { id: number }[]): number[] => rows.map(({ id }) => id);

export async function lastPostIdIn(db: Reader): Promise<number> {
  const [last] = await db.rows(select({ id: p.id })`FROM ${p} ORDER BY ${p.id} DESC LIMIT 1`);
  return last?.id ?? 0;
}

/** In the order in which a job takes them: thread by thread, and oldest first. */
export function postsInOrder(db: Reader, where: Prisma.PostWhereInput): Promise<ListedPost[]> {
  return db.rows(select(
    pick(p, 'id', 'threadId', 'removalId'),
  )`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId}
    WHERE ${postMatches(where)} ORDER BY ${p.threadId}, ${p.createdAt}, ${p.id}`);
}

/** The same for an action that is about to change them. It is refused while a job has any. */
export async function claimPosts(
  db: Reader,
  ...wheres: Prisma.PostWhereInput[]
): Promise<ListedPost[]> {
  const posts = (await Promise.all(wheres.map((where) => postsInOrder(db, where)))).flat();
  await refuseIfClaimed(db, idsOf(posts));
  return posts;
}

/** Only the refusal, which seldom needs the list. */
export async function refuseIfAnyClaimed(db: Reader, where: Prisma.PostWhereInput): Promise<void> {
  if (await db.job.count()) await claimPosts(db, where);
}

/** In an action's own transaction, so many posts of a thread get a new position. */
const mostRenumbered = ({ stepSize }: Forum): number => 2 * stepSize;

const EFFORT = { thread: 6, neighbour: 1 / 4, fileByte: 1 / 100_000 };

/** A stage for posts whose threads are summarised anew, which costs more for a longer one. */
export function byThread<Details>(work: Work<Details>): Stage<Details> {
  return async (step, ids, room) => {
    const next = ids.slice(0, Math.ceil(room));
    const file = table('Attachment');
    const bytes = sql<number>`(SELECT ${sum(file.size)} FROM ${file} WHERE ${file.postId} = ${p.id})`;
    const rows = await step.tx.rows(select(pick(p, 'id', 'threadId'), pick(t, 'postCount'), {
      bytes,
    })`
      FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} WHERE ${isIn(p.id, next)}`);
    const posts = new Map(rows.map((row) => [row.id, row]));
    const threadIds = new Set<number>();
    let [done, effort] = [0, 0];
    for (const post of next.map((id) => posts.get(id))) {
      // A long thread alone may fill the step, and must still lose a step's worth of posts.
      if (post && !threadIds.has(post.threadId)) {
        const neighbours = Math.min(post.postCount, mostRenumbered(step.forum));
        const more = EFFORT.thread + neighbours * EFFORT.neighbour;
        if (done > 0 && effort + more > room) break;
        threadIds.add(post.threadId);
        effort += more;
      } else if (done > 0 && effort >= room + step.forum.stepSize / 2) break;
      effort += 1 + (post?.bytes ?? 0) * EFFORT.fileByte;
      done++;
    }
    await work(step, next.slice(0, done));
    return { done, effort };
  };
}

const renumberSome: Stage<null> = async ({ forum, tx }, [id = 0], room) => {
  const most = 2 * mostRenumbered(forum);
  if ((await renumber(tx, [id], most)) === most) return { done: 0, effort: room };
  await updateRow(tx, 'Thread', id, { isRenumbering: false });
  return { done: 1, effort: room };
};

export const RENUMBERING: JobKind<null> = {
  name: 'renumbering',
  stages: [['threads', renumberSome]],
};

/** Call after any change to which posts the threads show. If many posts of one get a new position, a job sees to that. */
export async function refreshThreads(
  forum: Forum,
  tx: Transaction,
  threadIds: number[],
): Promise<void> {
  const most = mostRenumbered(forum);
  const ids = [...new Set(threadIds)];
  const size = sql<number>`(SELECT ${count()} FROM ${p} WHERE ${p.threadId} = ${t.id})`;
  const threads = await tx.rows(
    select({ id: t.id, size })`FROM ${t} WHERE ${isIn(t.id, ids)} AND NOT ${t.isRenumbering}`,
  );
  await renumber(tx, idsOf(threads.filter(({ size }) => size < most)));
  for (const { id, size } of threads) {
    if (size < most || (await renumber(tx, [id], most)) < most) continue;
    await updateRow(tx, 'Thread', id, { isRenumbering: true });
    const actor = { member: null };
    await storeJob(RENUMBERING, { forum, tx, actor, details: null, lists: { threads: [id] } });
  }
  await storeSummaries(tx, ids);
}
