import type { Viewer } from '../../access/viewer.js';
import { listedThreadsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Forum } from '../forum.js';

export interface Counts {
  posts: number;
  threads: number;
  /** That their posts have been given. */
  likes: number;
  answers: number;
  /** They have more posts than were counted. */
  isCut: boolean;
}

/** Of a member's public posts in the categories that the viewer reads, so the figures give nothing away. */
export async function countsOf({ db }: Forum, viewer: Viewer, authorId: number): Promise<Counts> {
  const [row] = await db.read.$queryRaw<Omit<Counts, 'isCut'>[]>`
    SELECT COUNT(*) AS "posts", COUNT(DISTINCT "threadId") FILTER (WHERE "starterId" = ${authorId}) AS "threads",
      COALESCE(SUM("likeCount"), 0) AS "likes", COUNT(*) FILTER (WHERE "id" = "answerId") AS "answers"
    FROM (
      SELECT p."id", p."threadId", p."likeCount", t."starterId", t."answerId" FROM "Post" p CROSS JOIN "Thread" t
      WHERE t."id" = p."threadId" AND p."authorId" = ${authorId} AND NOT p."held" AND p."removalId" IS NULL AND ${listedThreadsSql(viewer)}
      ORDER BY p."createdAt" DESC LIMIT ${LIMITS.countedPosts}) counted`;
  const counts = found(row);
  return { ...counts, isCut: counts.posts === LIMITS.countedPosts };
}
