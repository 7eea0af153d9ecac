import { z } from 'zod';
import { readableWithin, type Author, type Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { count, orZero, select, sum, t, table } from '../../db/select.js';
import { isIn, noSql, sql, type Sql } from '../../db/sql.js';
import { id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { authorsById } from '../members/lookup.js';
import { sliced, sliceQuery, type Cursor, type Slice } from '../paging/cursors.js';
import { paged, type Paged } from '../paging/pages.js';
import { shortcutTo } from './offsets.js';
import { posterIdsOf, type Thread } from './summary.js';
import { tag, tagKey } from './tags.js';

export interface ThreadRow extends Thread {
  /** Who started it, then who posted lately. */
  participants: Author[];
  lastPoster?: Author;
}

export async function withParticipants<T extends Thread>(
  forum: Forum,
  threads: T[],
): Promise<(T & ThreadRow)[]> {
  const idsOf = (thread: Thread) =>
    [...new Set([thread.starterId, ...posterIdsOf(thread)])].filter((id) => id !== null);
  const authors = await authorsById(forum.db.read, threads.flatMap(idsOf));
  return threads.map((thread) =>
    Object.assign(thread, {
      participants: idsOf(thread)
        .flatMap((id) => authors.get(id) ?? [])
        .slice(0, 4),
      lastPoster: authors.get(posterIdsOf(thread)[0] ?? 0),
    }),
  );
}

export interface ListScope {
  categoryId?: number;
  tag?: string;
}

/** One category is a range of its index. Several are picked from the index of all threads, which needs no sorting. */
export function isWithin(viewer: Viewer, categoryId: number): Sql {
  const ids = readableWithin(viewer, categoryId);
  return ids.length > 1 ? isIn(orZero(t.categoryId), ids) : sql`${t.categoryId} = ${categoryId}`;
}

export function hasTag(tag: string): Sql {
  const tagged = table('ThreadTag');
  return sql`${t.id} IN (SELECT ${tagged.threadId} FROM ${tagged} WHERE ${tagged.tag} = ${tagKey(tag)})`;
}

/** Whether the thread `t` is in this list. */
export function isListed(viewer: Viewer, { categoryId, tag }: ListScope): Sql {
  const inCategory = categoryId ? sql`AND ${isWithin(viewer, categoryId)}` : noSql;
  return sql`${matches(t, listedThreads(viewer))} ${inCategory} ${tag ? sql`AND ${hasTag(tag)}` : noSql}`;
}

export const LATEST_FIRST = sql`${t.lastPostAt} DESC, ${t.id} DESC`;

export function categoriesIn(viewer: Viewer, { categoryId }: ListScope): number[] {
  return categoryId ? readableWithin(viewer, categoryId) : viewer.categories.read;
}

export async function countThreads(db: Reader, viewer: Viewer, scope: ListScope): Promise<number> {
  const c = table('Category');
  const [row] = await db.rows(
    scope.tag
      ? select({ total: count() })`FROM ${t} WHERE ${isListed(viewer, scope)}`
      : select({
          total: sum(c.threadCount),
        })`FROM ${c} WHERE ${isIn(c.id, categoriesIn(viewer, scope))}`,
  );
  return row?.total ?? 0;
}

/** The threads that lead one category's list and no other. The condition is worded as its partial index is. */
async function categoryPins(db: Reader, viewer: Viewer, scope: ListScope): Promise<Thread[]> {
  if (!scope.categoryId) return [];
  return db.rows(select(t)`FROM ${t}
    WHERE ${t.pinnedInCategory} AND ${t.categoryId} = ${scope.categoryId} AND ${isListed(viewer, scope)}
    ORDER BY ${LATEST_FIRST}`);
}

const except = (threads: Thread[]): Sql =>
  threads.length > 0
    ? sql`AND NOT ${isIn(
        t.id,
        threads.map(({ id }) => id),
      )}`
    : noSql;

/** A category's own pins, those that are pinned everywhere, then the rest by their latest post; of a category, with a tag, or all. */
export async function listThreads(
  forum: Forum,
  viewer: Viewer,
  page: number,
  scope: ListScope = {},
): Promise<Paged<ThreadRow>> {
  const db = forum.db.read;
  return paged(await countThreads(db, viewer, scope), page, async ({ skip, take }) => {
    const pins = await categoryPins(db, viewer, scope);
    const leading = pins.slice(skip, skip + take);
    const skipped = Math.max(skip - pins.length, 0);
    const { start, offset } = scope.tag
      ? { start: noSql, offset: skipped }
      : await shortcutTo(db, categoriesIn(viewer, scope), skipped, pins);
    const order = sql`ORDER BY ${t.pinned} DESC, ${LATEST_FIRST}`;
    const threads = await db.rows(select(t)`FROM ${t} WHERE ${t.id} IN (
      SELECT ${t.id} FROM ${t} WHERE ${isListed(viewer, scope)} ${start} ${except(pins)}
      ${order} LIMIT ${take - leading.length} OFFSET ${offset}) ${order}`);
    return withParticipants(forum, [...leading, ...threads]);
  });
}

export const threadQuery = sliceQuery.extend({ categoryId: id().optional(), tag: tag.optional() });

/** The rank before that of the threads that are pinned everywhere. */
const CATEGORY_PIN = 2;

export function cursorOf({ id, lastPostAt, pinned }: Thread): Cursor {
  return { id, time: lastPostAt.getTime(), rank: Number(pinned) };
}

export function olderThan(cursor?: Cursor): Prisma.ThreadWhereInput {
  const time = new Date(cursor?.time ?? 0);
  return cursor
    ? { lastPostAt: { lte: time }, OR: [{ lastPostAt: { lt: time } }, { id: { lt: cursor.id } }] }
    : {};
}

/** The same list by cursor. Each rank of pin is read apart, so that it is an index range. */
export function sliceThreads(
  forum: Forum,
  viewer: Viewer,
  query: z.infer<typeof threadQuery>,
): Promise<Slice<ThreadRow>> {
  const { after, categoryId } = query;
  const db = forum.db.read;
  const others = categoryId ? { NOT: { pinnedInCategory: true, categoryId } } : {};
  const load = async (take: number) => {
    const pins = !after || after.rank === CATEGORY_PIN ? await categoryPins(db, viewer, query) : [];
    const { time = Infinity, id: afterId = 0 } = after ?? {};
    const threads = pins.filter(
      ({ id, lastPostAt }) => (lastPostAt.getTime() - time || id - afterId) < 0,
    );
    for (const rank of after?.rank === 0 ? [0] : [1, 0]) {
      const older = after?.rank === rank ? olderThan(after) : {};
      threads.push(
        ...(await db.rows(select(t)`FROM ${t}
          WHERE ${isListed(viewer, query)} AND ${t.pinned} = ${rank === 1} AND ${matches(t, { ...others, ...older })}
          ORDER BY ${LATEST_FIRST} LIMIT ${take}`)),
      );
    }
    return withParticipants(forum, threads.slice(0, take));
  };
  return sliced(query, load, (thread) =>
    thread.pinnedInCategory && thread.categoryId === categoryId
      ? { ...cursorOf(thread), rank: CATEGORY_PIN }
      : cursorOf(thread),
  );
}
