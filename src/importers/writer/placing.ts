// Which thread each post of a batch joins, when earlier runs and moderators have been at work.

import type { Transaction } from '../../db/database.js';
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

/** Returns how to find the thread that a post joins, wherever moderators have put it since. */
export async function threadFinder(
  tx: Transaction,
  ledger: Ledger,
  batch: Placed[],
): Promise<ThreadFinder> {
  const idsOf = (keys: (Key | undefined)[]) => [
    ...new Set(keys.flatMap((key) => (key && ledger.get(key)) ?? [])),
  ];
  const pairs = (rows: { id: number; threadId: number }[]) =>
    new Map<number | undefined, number>(rows.map(({ id, threadId }) => [id, threadId]));
  const parents = pairs(
    await tx.$queryRaw`SELECT "id", "threadId" FROM "Post"
      WHERE "id" IN (${idsOf(batch.map(({ beside }) => beside))})`,
  );
  const merged = pairs(
    await tx.$queryRaw`SELECT "id", "mergedIntoId" AS "threadId" FROM "Thread"
      WHERE "id" IN (${idsOf(batch.map(({ thread }) => thread?.key))}) AND "mergedIntoId" IS NOT NULL`,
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
  const threads = await tx.$queryRaw<{ id: number; categoryId: number | null }[]>`
    SELECT "id", "categoryId" FROM "Thread" WHERE "id" IN (${posts.flatMap((post) => threadIdOf(post) ?? [])})`;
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
  const threads = await tx.$queryRaw<{ id: number; postCount: number }[]>`
    SELECT "id", "postCount" FROM "Thread" WHERE "id" IN (${threadIds})`;
  const counts = new Map(threads.map(({ id, postCount }) => [id, postCount]));
  return (threadId, isPublic) => {
    const position = (counts.get(threadId) ?? 0) + Number(isPublic);
    counts.set(threadId, position);
    return position;
  };
}
