import { memberOf, type Viewer } from '../../access/viewer.js';
import { listedThreadsSql, visiblePostsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { noSql, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { sliced, type Cursor, type Slice, type SliceQuery } from '../paging/cursors.js';
import { pagedWithoutTotal, type Paged } from '../paging/pages.js';
import { cursorOf, withParticipants, type ThreadRow } from '../threads/listing.js';
import type { Thread } from '../threads/summary.js';
import { THE_START } from './batches.js';
import { isUnreadSql, OUT_OF_ORDER, readAllAt } from './progress.js';
import { watchSql } from './watching.js';

/** A thread is new until the member has read any of it. */
export type Unread = 'new' | 'unread';

type UnreadRow = ThreadRow & { unread: Unread };

/** The threads `t` with an unread post. Most posts are found by their date, so that no long thread is read through. */
function unreadThreadsSql(viewer: Viewer, columns: Sql, among = sql`"Thread"`): Sql {
  const member = memberOf(viewer);
  const floor = readAllAt(member);
  const readAt = sql`CASE WHEN t."categoryId" IS NULL OR r."readAt" > ${floor}
    THEN COALESCE(r."readAt", ${THE_START}) ELSE ${floor} END`;
  const hasUnread = (which: Sql) =>
    sql`(SELECT 1 FROM "Post" p WHERE p."threadId" = t."id" AND ${which} AND ${isUnreadSql(viewer)} LIMIT 1) = 1`;
  return sql`
    SELECT ${columns}, CASE WHEN t."starterId" = ${member.id}
      OR (SELECT 1 FROM "ReadMark" WHERE "threadId" = t."id" AND "memberId" = ${member.id} LIMIT 1) = 1
      THEN 'unread' ELSE 'new' END AS "unread"
    FROM ${among} t
    LEFT JOIN "ReadMark" r ON r."threadId" = t."id" AND r."memberId" = ${member.id} AND r."batch" = '' AND r."readFrom" = ${THE_START}
    WHERE (t."lastPostAt" > ${readAt} AND ${hasUnread(sql`p."createdAt" > ${readAt}`)} OR ${hasUnread(OUT_OF_ORDER)})
      AND ${watchSql(member.id)} <> 'muted'`;
}

/** By thread id, for those of these threads that have something unread. */
export async function unreadAmong(
  forum: Forum,
  viewer: Viewer,
  threadIds: number[],
): Promise<Map<number, Unread>> {
  if (!viewer.member) return new Map();
  const rows = await forum.db.read.$queryRaw<{ id: number; unread: Unread }[]>`
    ${unreadThreadsSql(viewer, sql`t."id"`)} AND t."id" IN (${threadIds})`;
  return new Map(rows.map(({ id, unread }) => [id, unread]));
}

/** Once all is read, the last post. */
export async function firstUnread(forum: Forum, viewer: Viewer, thread: Thread): Promise<number> {
  const [post] = await forum.db.read.$queryRaw<{ id: number }[]>`
    SELECT p."id" FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId"
    WHERE p."threadId" = ${thread.id} AND ${isUnreadSql(viewer)} AND ${visiblePostsSql(viewer)}
    ORDER BY p."createdAt", p."id" LIMIT 1`;
  return found(post?.id ?? thread.lastPostId);
}

/** Only the latest threads are looked at, so that this costs little when all is read. */
export async function nextUnread(
  { db }: Forum,
  viewer: Viewer,
  exceptId: number,
): Promise<Pick<Thread, 'id' | 'title'> | undefined> {
  const latest = sql`(SELECT t."id", t."title", t."categoryId", t."starterId", t."lastPostAt" FROM "Thread" t
    WHERE ${listedThreadsSql(viewer)} AND t."lastPostAt" > ${readAllAt(memberOf(viewer))}
    ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT 30)`;
  const [thread] = await db.read.$queryRaw<Thread[]>`
    ${unreadThreadsSql(viewer, sql`t."id", t."title"`, latest)} AND t."id" <> ${exceptId}
    ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT 1`;
  return thread;
}

/** Those with a recent post come first. Older ones can be unread only through a post that was revealed. */
async function unreadThreads(
  forum: Forum,
  viewer: Viewer,
  { skip = 0, take, after }: { skip?: number; take: number; after?: Cursor },
): Promise<UnreadRow[]> {
  const floor = readAllAt(memberOf(viewer));
  const older = after
    ? sql`AND (t."lastPostAt", t."id") < (${new Date(after.time ?? 0)}, ${after.id})`
    : noSql;
  const threads: (Thread & { unread: Unread })[] = [];
  for (const which of [
    sql`t."lastPostAt" > ${floor}`,
    sql`NOT t."lastPostAt" > ${floor}
      AND t."id" IN (SELECT p."threadId" FROM "Post" p WHERE ${OUT_OF_ORDER} AND p."revealedAt" > ${floor})`,
  ]) {
    const wanted = skip + take - threads.length;
    if (wanted === 0) break;
    const more = await forum.db.read.$queryRaw<typeof threads>`
      ${unreadThreadsSql(viewer, sql`t.*`)} AND ${listedThreadsSql(viewer)} AND ${which} ${older}
      ORDER BY t."lastPostAt" DESC, t."id" DESC LIMIT ${wanted}`;
    for (const thread of more) threads.push(thread);
  }
  return withParticipants(forum, threads.slice(skip));
}

export function listUnread(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<UnreadRow>, 'total'>> {
  return pagedWithoutTotal(page, (window) => unreadThreads(forum, viewer, window));
}

export function sliceUnread(
  forum: Forum,
  viewer: Viewer,
  query: SliceQuery,
): Promise<Slice<ThreadRow>> {
  return sliced(
    query,
    (take) => unreadThreads(forum, viewer, { take, after: query.after }),
    cursorOf,
  );
}
