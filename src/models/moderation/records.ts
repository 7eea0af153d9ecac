// What a moderator needs to know of a member to judge their post. Only what the viewer can see is counted.

import { canReadNotesOn } from '../../access/policies.js';
import { isSilenced, isSuspended } from '../../access/standing.js';
import type { Viewer } from '../../access/viewer.js';
import { forumPosts, moderatedPosts, PUBLIC_POST } from '../../access/visibility.js';
import { postMatches, type Filter } from '../../db/filters.js';
import { count, m, orZero, p, select, t, table } from '../../db/select.js';
import { isIn, noSql, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { accountsById } from '../members/lookup.js';
import { isNewcomer } from '../members/newcomers.js';
import { currentSite } from '../site/site.js';

export interface MemberRecord {
  id: number;
  roleIds: number[];
  createdAt: Date;
  isNewcomer: boolean;
  isSilenced: boolean;
  isSuspended: boolean;
  publicPosts: number;
  /** They have more public posts than were counted. */
  isCut: boolean;
  /** By someone else. */
  removedPosts: number;
  reportedPosts: number;
  /** Not given to category moderators. */
  notes?: number;
}

const [removal, report, note] = [table('Removal'), table('Report'), table('StaffNote')];

/** A list gives `mostCounted`, as one member can have tens of thousands of posts. */
export async function recordsOf(
  forum: Forum,
  viewer: Viewer,
  memberIds: number[],
  mostCounted?: number,
): Promise<Map<number, MemberRecord>> {
  const [db, site] = [forum.db.read, await currentSite(forum)];
  const postsOfMember = (filter: Filter<'Post'>, more: Sql) =>
    sql<number>`(SELECT COUNT(*) FROM (SELECT 1 FROM ${p} CROSS JOIN ${t}
      WHERE ${p.authorId} = ${m.id} AND ${t.id} = ${p.threadId} AND ${postMatches(filter)} ${more}) AS counted)`;
  const figures = await db.rows(
    select({
      id: m.id,
      posts: postsOfMember(
        { ...PUBLIC_POST, ...forumPosts(viewer) },
        mostCounted ? sql`LIMIT ${mostCounted + 1}` : noSql,
      ),
      removedPosts: postsOfMember(
        { removalId: { not: null }, ...moderatedPosts(viewer) },
        sql`AND NOT EXISTS (SELECT 1 FROM ${removal} WHERE ${removal.id} = ${p.removalId} AND ${removal.byId} = ${m.id})`,
      ),
      notes: sql<number>`(SELECT COUNT(*) FROM ${note} WHERE ${note.memberId} = ${m.id})`,
    })`FROM ${m} WHERE ${isIn(m.id, memberIds)}`,
  );
  // From the reports, which are far fewer than the posts.
  const reported = await db.rows(
    select({ id: p.authorId, posts: count() })`FROM ${p} CROSS JOIN ${t}
      WHERE ${p.id} IN (SELECT ${report.postId} FROM ${report}) AND ${isIn(orZero(p.authorId), memberIds)}
      AND ${t.id} = ${p.threadId} AND ${postMatches(moderatedPosts(viewer))} GROUP BY ${p.authorId}`,
  );
  const records = new Map<number, MemberRecord>();
  for (const account of await accountsById(db, memberIds)) {
    const { id, roleIds, createdAt } = account;
    const { posts = 0, removedPosts = 0, notes } = figures.find((row) => row.id === id) ?? {};
    records.set(id, {
      id,
      roleIds,
      createdAt,
      isNewcomer: isNewcomer(forum, site, account),
      isSilenced: isSilenced(account, forum.now()),
      isSuspended: isSuspended(account, forum.now()),
      publicPosts: Math.min(posts, mostCounted ?? posts),
      isCut: posts > (mostCounted ?? posts),
      removedPosts,
      reportedPosts: reported.find((row) => row.id === id)?.posts ?? 0,
      notes: canReadNotesOn(viewer, account) ? notes : undefined,
    });
  }
  return records;
}
