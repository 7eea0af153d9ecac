// The one rule of what is unread, for lists, a thread's page, read marks and digests.

import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { IS_PUBLIC, visiblePosts } from '../../access/visibility.js';
import { postMatches, type Filter } from '../../db/filters.js';
import { orZero, p, t, table } from '../../db/select.js';
import { isAmong, sql, type Sql } from '../../db/sql.js';
import { THE_START } from './batches.js';

const mark = table('ReadMark', 'mark');
const r = table('ReadMark', 'r');
const h = table('HiddenPeriod', 'h');

/** The words of the index that finds the posts with a batch or a date of revealing. */
export const OUT_OF_ORDER = sql`(${p.batch} <> '' OR ${p.revealedAt} IS NOT NULL)`;

/** What was in a member's sight before this counts as read, except for messages. */
export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** Whether this member has a mark that covers the post `p`. */
export function isMarkedReadSql(memberId: Sql<number> | number): Sql {
  return sql`EXISTS (SELECT 1 FROM ${mark} WHERE ${mark.threadId} = ${p.threadId} AND ${mark.memberId} = ${memberId}
    AND ${mark.batch} = ${p.batch} AND ${mark.readFrom} <= ${p.createdAt} AND ${mark.readAt} >= ${p.createdAt})`;
}

/** In place of the filter of visible posts, where the query has no others: those on a page, or in a listed thread. */
export const KNOWN_VISIBLE = {};

/** Whether the post `p` of the thread `t` is unread. Marking all as read covers only what was in sight at the time. */
export function isUnreadSql(viewer: Viewer, visible = visiblePosts(viewer)): Sql {
  const member = memberOf(viewer);
  const floor = readAllAt(member);
  const wasHidden = ({ hiddenAt, revealedAt, revealedFromId }: typeof p | typeof h) =>
    sql`${revealedAt} > ${floor} AND (${hiddenAt} IS NULL OR ${hiddenAt} <= ${floor})
      AND NOT ${isAmong(orZero(revealedFromId), viewer.categories.read)}`;
  return sql`${IS_PUBLIC} AND ${orZero(p.authorId)} <> ${member.id}
    AND (${t.categoryId} IS NULL OR ${p.createdAt} > ${floor} OR ${wasHidden(p)}
      OR ${p.revealedAt} > ${floor} AND EXISTS (SELECT 1 FROM ${h} WHERE ${h.postId} = ${p.id} AND ${wasHidden(h)}))
    AND NOT ${isMarkedReadSql(member.id)} AND ${postMatches(visible)}`;
}

/** Finds the unread posts `p` of a thread `t` without reading a long one through: each is after `readAt`, or out of order. */
interface UnreadPosts {
  /** What `readAt` needs after the thread. */
  join: Sql;
  readAt: Sql;
  after: (readAt: Sql) => Sql;
  outOfOrder: Sql;
}

export function unreadPostsOf(viewer: Viewer, visible?: Filter<'Post'>): UnreadPosts {
  const member = memberOf(viewer);
  const floor = readAllAt(member);
  const unread = sql`${p.threadId} = ${t.id} AND ${isUnreadSql(viewer, visible)}`;
  return {
    join: sql`LEFT JOIN ${r} ON ${r.threadId} = ${t.id} AND ${r.memberId} = ${member.id} AND ${r.batch} = '' AND ${r.readFrom} = ${THE_START}`,
    readAt: sql`CASE WHEN ${t.categoryId} IS NULL OR ${r.readAt} > ${floor}
      THEN COALESCE(${r.readAt}, ${THE_START}) ELSE ${floor} END`,
    after: (readAt) => sql`${p.createdAt} > ${readAt} AND ${unread}`,
    outOfOrder: sql`${OUT_OF_ORDER} AND ${unread}`,
  };
}
