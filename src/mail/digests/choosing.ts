// The best of some days that a member has not seen.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { IS_PUBLIC, listedThreads, PUBLIC_POST, stayingPosts } from '../../access/visibility.js';
import { cached } from '../../base/cache.js';
import { HOUR } from '../../base/time.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { LIMITS } from '../../config/limits.js';
import type { Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { p, pick, select, t } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import { isUnreadSql, KNOWN_VISIBLE, OUT_OF_ORDER } from '../../models/following/unread-posts.js';
import { wantsToHearSql } from '../../models/following/watching.js';
import type { Forum } from '../../models/forum.js';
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
  categoryId: number | null;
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
    const shown = (which: Sql) =>
      select(
        pick(p, 'id', 'threadId', 'likeCount', 'createdAt', 'revealedAt'),
        pick(t, 'categoryId'),
      )`
        FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} WHERE ${t.categoryId} IS NOT NULL AND ${IS_PUBLIC} AND ${which}`;
    const revealed = shown(sql`${OUT_OF_ORDER} AND ${p.revealedAt} > ${from}`);
    const rows = await db.read.rows(
      shown(sql`${p.createdAt} > ${from}`)
        .append`UNION ${revealed} ORDER BY 1 DESC LIMIT ${LIMITS.digest.posts}`,
    );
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
  const ranked = select(pick(p, 'id', 'threadId'), {
    unseen: sql<number>`COUNT(*) OVER (PARTITION BY ${p.threadId})`,
    rank: sql`ROW_NUMBER() OVER (PARTITION BY ${p.threadId} ORDER BY ${p.position} = 1 DESC, ${p.likeCount} DESC, ${p.id})`,
  })`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId}
    WHERE ${isIn(p.id, postIds)} AND ${matches(t, listedThreads(viewer))} AND ${isUnreadSql(viewer, KNOWN_VISIBLE)}
      AND ${wantsToHearSql(memberOf(viewer).id, p.authorId)}`.as('ranked');
  return db.rows(select(ranked)`FROM ${ranked} WHERE ${ranked.rank} = 1`);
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
    await yieldToEventLoop();
  }
  const kept = chosen.slice(0, LIMITS.digest.threads);
  const posts = await db.post.findMany({
    where: {
      id: { in: kept.map(({ id }) => id) },
      ...PUBLIC_POST,
      thread: listedThreads(viewer),
      AND: stayingPosts(viewer),
    },
    include: IN_THREAD,
  });
  return kept.flatMap(({ id, unseen }) =>
    posts.filter((post) => post.id === id).map((post) => ({ post, unseen })),
  );
}
