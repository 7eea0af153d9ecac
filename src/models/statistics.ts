import { ADMINISTERING } from '../access/permissions.js';
import { demand, type Viewer } from '../access/viewer.js';
import { forumPosts, listedThreads, PUBLIC_POST, visiblePosts } from '../access/visibility.js';
import { inEnglish } from '../base/message.js';
import { after, DAY, fromWallClock, toWallClock } from '../base/time.js';
import type { Reader } from '../db/database.js';
import { matches } from '../db/filters.js';
import { count, p, select, t } from '../db/select.js';
import { sql } from '../db/sql.js';
import type { Forum } from './forum.js';
import { currentSite } from './site/site.js';

export interface Statistics {
  members: number;
  posts: number;
  openReports: number;
  /** The last 30 days in the forum's time zone, oldest first. */
  days: { start: Date; posts: number; members: number }[];
  /** The threads that were started in each of the last 12 weeks, and how many of them someone else has replied to. */
  weeks: { start: Date; threads: number; replied: number }[];
}

const DAYS = 30;
const WEEKS = 12;

async function threadsStarted(
  db: Reader,
  viewer: Viewer,
  from: Date,
  until: Date,
): Promise<{ threads: number; replied: number }> {
  const [row] = await db.rows(select({
    threads: count(),
    replied: count(sql`${t.posterIds} LIKE '%,%'`),
  })`
    FROM ${p} CROSS JOIN ${t} WHERE ${p.createdAt} >= ${from} AND ${p.createdAt} < ${until} AND ${p.position} = 1
      AND ${t.id} = ${p.threadId} AND ${t.firstPostId} = ${p.id} AND ${matches(t, listedThreads(viewer))}`);
  return row ?? { threads: 0, replied: 0 };
}

export async function statistics(forum: Forum, viewer: Viewer): Promise<Statistics> {
  demand(viewer, ADMINISTERING);
  const db = forum.db.read;
  const { timeZone } = (await currentSite(forum)).settings;
  const today = new Date(toWallClock(forum.now(), timeZone).slice(0, 10));
  const midnight = (offset: number) =>
    fromWallClock(after(today, offset * DAY).toISOString(), timeZone);

  const joined = await db.member.findMany({
    where: { createdAt: { gte: midnight(1 - DAYS) }, pending: false },
    select: { createdAt: true },
  });
  const days = [];
  for (let offset = 1 - DAYS; offset <= 0; offset++) {
    const createdAt = { gte: midnight(offset), lt: midnight(offset + 1) };
    days.push({
      start: createdAt.gte,
      members: joined.filter(
        (each) => each.createdAt >= createdAt.gte && each.createdAt < createdAt.lt,
      ).length,
      posts: await db.post.count({ where: { createdAt, ...PUBLIC_POST, ...forumPosts(viewer) } }),
    });
  }
  const weeks = [];
  for (let offset = 1 - 7 * WEEKS; offset <= 0; offset += 7)
    weeks.push({
      start: midnight(offset),
      ...(await threadsStarted(db, viewer, midnight(offset), midnight(offset + 7))),
    });

  const { _sum } = await db.category.aggregate({
    where: { id: { in: viewer.categories.read } },
    _sum: { postCount: true },
  });
  return {
    members: await db.member.count(),
    posts: _sum.postCount ?? 0,
    openReports: await db.report.count({ where: { open: true, post: visiblePosts(viewer) } }),
    days,
    weeks,
  };
}

/** For the shell: what the database holds, or nothing if this is an empty forum. */
export async function describeContents(db: Reader): Promise<string | undefined> {
  const [members, posts] = [await db.member.count(), await db.post.count()];
  if (members + posts === 0) return undefined;
  return `${inEnglish('{count, plural, one {# member} other {# members}}', { count: members })} and ${inEnglish('{count, plural, one {# post} other {# posts}}', { count: posts })}`;
}
