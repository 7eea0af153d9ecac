import { ADMINISTERING } from '../../access/permissions.js';
import { demand, type Viewer } from '../../access/viewer.js';
import { forumPosts, PUBLIC_POST, visiblePosts } from '../../access/visibility.js';
import { after, DAY, fromWallClock, toWallClock } from '../../base/time.js';
import type { Forum } from '../core/forum.js';
import { currentSite } from '../site/site.js';

export interface Statistics {
  members: number;
  posts: number;
  openReports: number;
  /** The last 30 days in the forum's time zone, oldest first. */
  days: { start: Date; posts: number }[];
}

const DAYS = 30;

export async function statistics(forum: Forum, viewer: Viewer): Promise<Statistics> {
  demand(viewer, ADMINISTERING);
  const db = forum.db.read;
  const { timeZone } = (await currentSite(forum)).settings;
  const today = new Date(toWallClock(forum.now(), timeZone).slice(0, 10));
  const midnight = (offset: number) =>
    fromWallClock(after(today, offset * DAY).toISOString(), timeZone);

  const days = [];
  for (let offset = 1 - DAYS; offset <= 0; offset++) {
    const createdAt = { gte: midnight(offset), lt: midnight(offset + 1) };
    days.push({
      start: createdAt.gte,
      posts: await db.post.count({ where: { createdAt, ...PUBLIC_POST, ...forumPosts(viewer) } }),
    });
  }
  const { _sum } = await db.category.aggregate({
    where: { id: { in: viewer.categories.read } },
    _sum: { postCount: true },
  });
  return {
    members: await db.member.count(),
    posts: _sum.postCount ?? 0,
    openReports: await db.report.count({ where: { open: true, post: visiblePosts(viewer) } }),
    days,
  };
}
