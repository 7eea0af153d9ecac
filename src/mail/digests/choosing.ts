// The best of some days that a member has not seen.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { listedThreads, listedThreadsSql, PUBLIC_POST } from '../../access/visibility.js';
import { cached } from '../../base/cache.js';
import { HOUR } from '../../base/time.js';
import { giveWay } from '../../base/turns.js';
import { LIMITS } from '../../config/limits.js';
import { sql, type Reader } from '../../db/database.js';
import type { Forum } from '../../models/forum.js';
import { isUnreadSql, OUT_OF_ORDER } from '../../models/following/progress.js';
import { watchSql } from '../../models/following/watching.js';
import { IN_THREAD, type PostInThread } from '../../models/posts/reading.js';

export interface Days {
  since: Date;
  until: Date;
}

export interface DigestItem {
  /** The thread's first post if that is new to the member, and otherwise the best liked. */
  post: PostInThread;
  unseen: number;
}

interface NewPost {
  id: number;
  threadId: number;
  categoryId: number;
  likeCount: number;
  shownAt: Date;
}

/** A like counts for more than a reply, which can also be a quarrel. */
const LIKE_WEIGHT = 2;
const THREADS_AT_ONCE = 2 * LIMITS.digest.threads;

/** By thread, the liveliest first. It is the same for every member, and holds only ids. */
function activityIn(
  { db, cache }: Forum,
  { since, until }: Days,
): Promise<{ threads: NewPost[][] }> {
  const from = new Date(Math.floor(since.getTime() / HOUR) * HOUR);
  return cached(cache, `digest ${from.getTime()}`, until.getTime(), async () => {
    const select = sql`SELECT p."id", p."threadId", t."categoryId", p."likeCount", p."createdAt", p."revealedAt"
      FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId"
      WHERE t."categoryId" IS NOT NULL AND NOT p."held" AND p."removalId" IS NULL`;
    const rows = await db.read.$queryRaw<
      (NewPost & { createdAt: Date; revealedAt: Date | null })[]
    >`
      ${select} AND p."createdAt" > ${from} UNION ${select} AND ${OUT_OF_ORDER} AND p."revealedAt" > ${from}
      ORDER BY 1 DESC LIMIT ${LIMITS.digest.posts}`;
    const threads = new Map<number, NewPost[]>();
    for (const { createdAt, revealedAt, ...post } of rows) {
      const posts = threads.get(post.threadId) ?? [];
      posts.push({ ...post, shownAt: revealedAt ?? createdAt });
      threads.set(post.threadId, posts);
    }
    const scored = [...threads.values()].map((posts) => ({
      posts,
      score: posts.reduce((sum, { likeCount }) => sum + 1 + LIKE_WEIGHT * likeCount, 0),
    }));
    return {
      threads: scored.sort((a, b) => b.score - a.score).map(({ posts }) => posts),
      size: 150 * rows.length,
    };
  });
}

/** For each thread with any, the best of these posts that the viewer has not seen, and how many there are. */
function bestUnseen(
  db: Reader,
  viewer: Viewer,
  postIds: number[],
): Promise<{ id: number; threadId: number; unseen: number }[]> {
  const { id } = memberOf(viewer);
  return db.$queryRaw`SELECT "id", "threadId", "unseen" FROM (
    SELECT p."id", p."threadId", CAST(COUNT(*) OVER (PARTITION BY p."threadId") AS INTEGER) AS "unseen",
      ROW_NUMBER() OVER (PARTITION BY p."threadId" ORDER BY p."position" = 1 DESC, p."likeCount" DESC, p."id") AS "rank"
    FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId"
    WHERE p."id" IN (${postIds}) AND ${listedThreadsSql(viewer)} AND ${isUnreadSql(viewer)} AND ${watchSql(id)} <> 'muted'
      AND NOT EXISTS (SELECT 1 FROM "Block" WHERE "memberId" = ${id} AND "blockedId" = p."authorId")
  ) ranked WHERE "rank" = 1`;
}

export async function chooseDigest(
  forum: Forum,
  viewer: Viewer,
  days: Days,
): Promise<DigestItem[]> {
  const db = forum.db.read;
  const readable = new Set(viewer.categories.read);
  const threads = (await activityIn(forum, days)).threads.filter(([post]) =>
    readable.has(post?.categoryId ?? 0),
  );
  const chosen = [];
  for (
    let at = 0;
    at < threads.length && chosen.length < LIMITS.digest.threads;
    at += THREADS_AT_ONCE
  ) {
    const some = threads.slice(at, at + THREADS_AT_ONCE);
    const posts = some
      .flat()
      .filter(({ shownAt }) => shownAt > days.since && shownAt <= days.until);
    const best = await bestUnseen(
      db,
      viewer,
      posts.map(({ id }) => id),
    );
    const placeOf = (threadId: number) => some.findIndex(([post]) => post?.threadId === threadId);
    chosen.push(...best.sort((a, b) => placeOf(a.threadId) - placeOf(b.threadId)));
    await giveWay();
  }
  const kept = chosen.slice(0, LIMITS.digest.threads);
  const posts = await db.post.findMany({
    where: { id: { in: kept.map(({ id }) => id) }, ...PUBLIC_POST, thread: listedThreads(viewer) },
    include: IN_THREAD,
  });
  return kept.flatMap(({ id, unseen }) =>
    posts.filter((post) => post.id === id).map((post) => ({ post, unseen })),
  );
}
