import type { Viewer } from '../../access/viewer.js';
import { IS_PUBLIC, listedThreads } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { matches } from '../../db/filters.js';
import { count, p, pick, select, sum, t } from '../../db/select.js';
import { sql } from '../../db/sql.js';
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
  const posts = select(
    pick(p, 'id', 'threadId', 'likeCount'),
    pick(t, 'starterId', 'answerId'),
  )`FROM ${p} CROSS JOIN ${t}
    WHERE ${t.id} = ${p.threadId} AND ${p.authorId} = ${authorId} AND ${IS_PUBLIC} AND ${matches(t, listedThreads(viewer))}
    ORDER BY ${p.createdAt} DESC LIMIT ${LIMITS.countedPosts}`.as('counted');
  const [row] = await db.read.rows(
    select({
      posts: count(),
      threads: sql<number>`COUNT(DISTINCT ${posts.threadId}) FILTER (WHERE ${posts.starterId} = ${authorId})`,
      likes: sum(posts.likeCount),
      answers: count(sql`${posts.id} = ${posts.answerId}`),
    })`FROM ${posts}`,
  );
  const counts = found(row);
  return { ...counts, isCut: counts.posts === LIMITS.countedPosts };
}
