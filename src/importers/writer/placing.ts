// Which thread each post of a batch joins, when earlier runs and moderators have been at work.

import type { Transaction } from '../../db/database.js';
import { pick, select, t } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import { readSite } from '../../models/site/site.js';
import type { Key, Ledger } from './ledger.js';
import type { SourceThread } from './threads.js';

export interface Placed {
  /** Its thread, which the first post to name it starts... */
  thread?: SourceThread;
  /** ...or a post of that thread, from an earlier call. */
  beside?: Key;
}

type ThreadFinder = (post: Placed) => number | undefined;

const threadsAmong = (tx: Transaction, ids: number[]) =>
  tx.rows(
    select(
      pick(t, 'id', 'mergedIntoId', 'categoryId', 'postCount'),
    )`FROM ${t} WHERE ${isIn(t.id, ids)}`,
  );

/** Returns how to find the thread that a post joins, wherever moderators have put it since. */
export async function threadFinder(
  tx: Transaction,
  ledger: Ledger,
  batch: Placed[],
): Promise<ThreadFinder> {
  const idsOf = (keys: (Key | undefined)[]) => [
    ...new Set(keys.flatMap((key) => (key && ledger.get(key)) ?? [])),
  ];
  const posts = await tx.post.findMany({
    where: { id: { in: idsOf(batch.map(({ beside }) => beside)) } },
    select: { id: true, threadId: true },
  });
  const parents = new Map<number | undefined, number>(
    posts.map(({ id, threadId }) => [id, threadId]),
  );
  const threads = await threadsAmong(tx, idsOf(batch.map(({ thread }) => thread?.key)));
  const merged = new Map<number | undefined, number | null>(
    threads.map(({ id, mergedIntoId }) => [id, mergedIntoId]),
  );
  return ({ thread, beside }) =>
    thread
      ? (merged.get(ledger.get(thread.key)) ?? ledger.get(thread.key))
      : parents.get(beside && ledger.get(beside));
}

/** Those from a private forum or a conversation whose thread, from an earlier run, is in another category here. */
export async function misplaced(
  tx: Transaction,
  posts: Placed[],
  threadIdOf: ThreadFinder,
): Promise<Set<Placed>> {
  const threads = await threadsAmong(
    tx,
    posts.flatMap((post) => threadIdOf(post) ?? []),
  );
  const categoryIds = new Map(threads.map(({ id, categoryId }) => [id, categoryId]));
  const moved = posts.filter((post) => {
    const here = categoryIds.get(threadIdOf(post) ?? 0);
    const place = Array.isArray(post.thread?.place) ? null : post.thread?.place;
    return here !== undefined && here !== place && (place === null || typeof place === 'number');
  });
  if (moved.length === 0) return new Set();
  const { categories } = await readSite(tx);
  return new Set(
    moved.filter(
      ({ thread }) => !categories.some(({ id, isPublic }) => id === thread?.place && isPublic),
    ),
  );
}

/** Numbers public posts as they come, which is right unless they come out of order and spares writing each twice. */
export async function positionCounter(
  tx: Transaction,
  threadIds: number[],
): Promise<(threadId: number, isPublic: boolean) => number> {
  const threads = await threadsAmong(tx, threadIds);
  const counts = new Map(threads.map(({ id, postCount }) => [id, postCount]));
  return (threadId, isPublic) => {
    const position = (counts.get(threadId) ?? 0) + Number(isPublic);
    counts.set(threadId, position);
    return position;
  };
}
