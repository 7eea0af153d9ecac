// The threads with something unread. A muted one has nothing.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import { listedThreads } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { matches, type Filter } from '../../db/filters.js';
import { asCheck, first, p, pick, select, t, table } from '../../db/select.js';
import { isIn, noSql, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { sliced, type Cursor, type Slice, type SliceQuery } from '../paging/cursors.js';
import { pagedWithoutTotal, pageOf, type Paged } from '../paging/pages.js';
import { cursorOf, LATEST_FIRST, withParticipants, type ThreadRow } from '../threads/listing.js';
import type { Thread } from '../threads/summary.js';
import { KNOWN_VISIBLE, OUT_OF_ORDER, readAllAt, unreadPostsOf } from './unread-posts.js';
import { watchSql } from './watching.js';

/** A thread is new until the member has read any of it. */
export type Unread = 'new' | 'unread';

type UnreadRow = ThreadRow & { unread: Unread };

const mark = table('ReadMark', 'mark');

/** Not EXISTS, for which PostgreSQL may go through the whole table once, in place of an index for each thread. */
const any = (from: Sql) => sql`${first(sql`1`)`FROM ${from}`} = 1`;

function tagSql(viewer: Viewer): { unread: Sql<Unread> } {
  const { id } = memberOf(viewer);
  const isBegun = any(sql`${mark} WHERE ${mark.threadId} = ${t.id} AND ${mark.memberId} = ${id}`);
  return {
    unread: sql`CASE WHEN ${t.starterId} = ${id} OR ${isBegun} THEN 'unread' ELSE 'new' END`,
  };
}

function fromUnreadThreads(viewer: Viewer, threads: Sql, visible?: Filter<'Post'>): Sql {
  const { join, readAt, after, outOfOrder } = unreadPostsOf(viewer, visible);
  const hasUnread = sql`${t.lastPostAt} > ${readAt} AND ${any(sql`${p} WHERE ${after(readAt)}`)} OR ${any(sql`${p} WHERE ${outOfOrder}`)}`;
  return sql`FROM ${threads} ${join} WHERE ${asCheck(hasUnread)}
      AND ${watchSql(memberOf(viewer).id)} <> 'muted'`;
}

const unreadWithIds = preparedFor(
  (viewer, { ids }: { ids: Sql<number[]> }) =>
    select(pick(t, 'id'), tagSql(viewer))`${fromUnreadThreads(viewer, t)} AND ${isIn(t.id, ids)}`,
);

/** By thread id, for those of these threads that have something unread. */
export async function unreadAmong(
  forum: Forum,
  viewer: Viewer,
  threadIds: number[],
): Promise<Map<number, Unread>> {
  if (!viewer.member) return new Map();
  const rows = await forum.db.read.rows(unreadWithIds(viewer, { ids: threadIds }));
  return new Map(rows.map(({ id, unread }) => [id, unread]));
}

/** Once all is read, the last post. */
export async function firstUnread(forum: Forum, viewer: Viewer, thread: Thread): Promise<number> {
  const db = forum.db.read;
  const { join, readAt, after, outOfOrder } = unreadPostsOf(viewer);
  // The second is ordered as no index is, so that it keeps to the few posts in its own.
  const [ids] = await db.rows(
    select({
      later: first(p.id)`FROM ${p} WHERE ${after(readAt)} ORDER BY ${p.createdAt}, ${p.id}`,
      apart: first(p.id)`FROM ${p} WHERE ${outOfOrder} ORDER BY ${p.position} + 0`,
    })`FROM ${t} ${join} WHERE ${t.id} = ${thread.id}`,
  );
  const [post] = await db.rows(
    select(
      pick(p, 'id'),
    )`FROM ${p} WHERE ${p.id} IN (${ids?.later ?? 0}, ${ids?.apart ?? 0}) ORDER BY ${p.position}`,
  );
  return found(post?.id ?? thread.lastPostId);
}

/** Only the latest threads are looked at, so that this costs little when all is read. */
const nextUnreadThread = preparedFor((viewer, { exceptId }: { exceptId: Sql<number> }) => {
  const latest = select(pick(t, 'id', 'title', 'categoryId', 'lastPostAt'))`FROM ${t}
    WHERE ${matches(t, listedThreads(viewer))} AND ${t.lastPostAt} > ${readAllAt(memberOf(viewer))}
    ORDER BY ${LATEST_FIRST} LIMIT 30`.as('t');
  return select(
    pick(latest, 'id', 'title'),
  )`${fromUnreadThreads(viewer, latest, KNOWN_VISIBLE)} AND ${t.id} <> ${exceptId}
    ORDER BY ${LATEST_FIRST} LIMIT 1`;
});

export async function nextUnread(
  { db }: Forum,
  viewer: Viewer,
  exceptId: number,
): Promise<Pick<Thread, 'id' | 'title'> | undefined> {
  return (await db.read.rows(nextUnreadThread(viewer, { exceptId })))[0];
}

/** Those with a recent post come first. Older ones can be unread only through a post that was revealed. */
async function unreadThreads(
  forum: Forum,
  viewer: Viewer,
  { skip = 0, take, after }: { skip?: number; take: number; after?: Cursor },
): Promise<UnreadRow[]> {
  const floor = readAllAt(memberOf(viewer));
  const older = after
    ? sql`AND (${t.lastPostAt}, ${t.id}) < (${new Date(after.time ?? 0)}, ${after.id})`
    : noSql;
  const threads: (Thread & { unread: Unread })[] = [];
  for (const which of [
    sql`${t.lastPostAt} > ${floor}`,
    sql`NOT ${t.lastPostAt} > ${floor}
      AND ${t.id} IN (SELECT ${p.threadId} FROM ${p} WHERE ${OUT_OF_ORDER} AND ${p.revealedAt} > ${floor})`,
  ]) {
    const wanted = skip + take - threads.length;
    if (wanted === 0) break;
    const more = await forum.db.read.rows(
      select(
        t,
        tagSql(viewer),
      )`${fromUnreadThreads(viewer, t, KNOWN_VISIBLE)} AND ${matches(t, listedThreads(viewer))}
        AND ${which} ${older} ORDER BY ${LATEST_FIRST} LIMIT ${wanted}`,
    );
    for (const thread of more) threads.push(thread);
  }
  return withParticipants(forum, threads.slice(skip));
}

/** Each thread before the page must be found unread, so the pages end. The API's cursor has no such cost. */
export async function listUnread(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Omit<Paged<UnreadRow>, 'total'>> {
  const last = pageOf(LIMITS.unreadThreads);
  const list = await pagedWithoutTotal(Math.min(page, last), (window) =>
    unreadThreads(forum, viewer, window),
  );
  return { ...list, pages: Math.min(list.pages, last) };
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
