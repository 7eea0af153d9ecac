import { ADMINISTERING } from '../access/permissions.js';
import { demand, type Viewer } from '../access/viewer.js';
import { forumPosts, listedThreads, PUBLIC_POST, visiblePosts } from '../access/visibility.js';
import { inEnglish } from '../base/message.js';
import { after, DAY, fromWallClock, toWallClock } from '../base/time.js';
import type { Reader } from '../db/database.js';
import { matches, postMatches } from '../db/filters.js';
import { count, m, p, select, t, table } from '../db/select.js';
import { rawSql, sql, sqlList, type Sql } from '../db/sql.js';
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

/** Which of the periods between these bounds a time falls in, from 0. */
function periodOf(time: Sql<Date>, bounds: Date[]): Sql<number> {
  const cases = bounds
    .slice(1)
    .map((end, at) => sql`WHEN ${time} < ${end} THEN ${rawSql(String(at))}`);
  return sql`CASE ${sqlList(cases, ' ')} END`;
}

async function countDays(db: Reader, viewer: Viewer, bounds: Date[]): Promise<Statistics['days']> {
  const posts = await db.rows(
    select({ day: periodOf(p.createdAt, bounds), count: count() })`FROM ${p} CROSS JOIN ${t}
      WHERE ${p.createdAt} >= ${bounds[0]} AND ${t.id} = ${p.threadId}
      AND ${postMatches({ ...PUBLIC_POST, ...forumPosts(viewer) })} GROUP BY 1`,
  );
  const members = await db.rows(
    select({ day: periodOf(m.createdAt, bounds), count: count() })`FROM ${m}
      WHERE ${m.createdAt} >= ${bounds[0]} AND NOT ${m.pending} GROUP BY 1`,
  );
  return bounds.slice(0, -1).map((start, at) => {
    const of = (rows: typeof posts) => rows.find(({ day }) => day === at)?.count ?? 0;
    return { start, members: of(members), posts: of(posts) };
  });
}

async function countWeeks(
  db: Reader,
  viewer: Viewer,
  bounds: Date[],
): Promise<Statistics['weeks']> {
  // A thread that was started since then has had its last post since, which an index knows.
  const rows = await db.rows(
    select({
      week: periodOf(p.createdAt, bounds),
      threads: count(),
      replied: count(sql`${t.posterIds} LIKE '%,%'`),
    })`FROM ${t} CROSS JOIN ${p} WHERE ${t.lastPostAt} >= ${bounds[0]} AND ${matches(t, listedThreads(viewer))}
      AND ${p.id} = ${t.firstPostId} AND ${p.createdAt} >= ${bounds[0]} GROUP BY 1`,
  );
  return bounds.slice(0, -1).map((start, at) => {
    const { threads = 0, replied = 0 } = rows.find(({ week }) => week === at) ?? {};
    return { start, threads, replied };
  });
}

async function countOpenReports(db: Reader, viewer: Viewer): Promise<number> {
  const report = table('Report');
  const [row] = await db.rows(select({
    count: count(),
  })`FROM ${report} CROSS JOIN ${p} CROSS JOIN ${t}
    WHERE ${report.open} = TRUE AND ${p.id} = ${report.postId} AND ${t.id} = ${p.threadId} AND ${postMatches(visiblePosts(viewer))}`);
  return row?.count ?? 0;
}

export async function statistics(forum: Forum, viewer: Viewer): Promise<Statistics> {
  demand(viewer, ADMINISTERING);
  const db = forum.db.read;
  const { timeZone } = (await currentSite(forum)).settings;
  const today = new Date(toWallClock(forum.now(), timeZone).slice(0, 10));
  /** Of so many periods of so many days, the last of which ends tonight. */
  const bounds = (periods: number, days: number) =>
    Array.from({ length: periods + 1 }, (_, at) =>
      fromWallClock(after(today, (1 + (at - periods) * days) * DAY).toISOString(), timeZone),
    );
  const { _sum } = await db.category.aggregate({
    where: { id: { in: viewer.categories.read } },
    _sum: { postCount: true },
  });
  return {
    members: await db.member.count(),
    posts: _sum.postCount ?? 0,
    openReports: await countOpenReports(db, viewer),
    days: await countDays(db, viewer, bounds(DAYS, 1)),
    weeks: await countWeeks(db, viewer, bounds(WEEKS, 7)),
  };
}

/** For the shell: what the database holds, or nothing if this is an empty forum. */
export async function describeContents(db: Reader): Promise<string | undefined> {
  const [members, posts] = [await db.member.count(), await db.post.count()];
  if (members + posts === 0) return undefined;
  return `${inEnglish('{count, plural, one {# member} other {# members}}', { count: members })} and ${inEnglish('{count, plural, one {# post} other {# posts}}', { count: posts })}`;
}
