import { z } from 'zod';
import { readableWithin, type Author, type Viewer } from '../../access/viewer.js';
import { listedThreads, listedThreadsSql } from '../../access/visibility.js';
import { noSql, sql, type Prisma, type Reader } from '../../db/database.js';
import { sliced, sliceQuery, type Cursor, type Slice } from '../paging/cursors.js';
import { id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { authorsById } from '../members/authors.js';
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

export function threadsWithin(
  viewer: Viewer,
  { categoryId, tag }: ListScope,
): Prisma.ThreadWhereInput {
  const within = categoryId ? { in: readableWithin(viewer, categoryId) } : undefined;
  return {
    AND: [
      listedThreads(viewer),
      { categoryId: within, tagged: tag ? { some: { tag: tagKey(tag) } } : undefined },
    ],
  };
}

/** One category is a range of its index. Several are picked from the index of all threads, which needs no sorting. */
function withinCategorySql(viewer: Viewer, categoryId: number): Prisma.Sql {
  const ids = readableWithin(viewer, categoryId);
  return ids.length > 1
    ? sql`COALESCE(t."categoryId", 0) IN (${ids})`
    : sql`t."categoryId" = ${categoryId}`;
}

/** `threadsWithin` in SQL, for a thread `t`. */
export function threadsWithinSql(viewer: Viewer, { categoryId, tag }: ListScope): Prisma.Sql {
  const inCategory = categoryId ? sql`AND ${withinCategorySql(viewer, categoryId)}` : noSql;
  const withTag = tag
    ? sql`AND t."id" IN (SELECT "threadId" FROM "ThreadTag" WHERE "tag" = ${tagKey(tag)})`
    : noSql;
  return sql`${listedThreadsSql(viewer)} ${inCategory} ${withTag}`;
}

export function categoriesIn(viewer: Viewer, { categoryId }: ListScope): number[] {
  return categoryId ? readableWithin(viewer, categoryId) : viewer.categories.read;
}

export async function countThreads(db: Reader, viewer: Viewer, scope: ListScope): Promise<number> {
  if (scope.tag) return db.thread.count({ where: threadsWithin(viewer, scope) });

  const [sum] = await db.$queryRaw<
    { total: number | bigint | null }[]
  >`SELECT SUM("threadCount") AS "total" FROM "Category" WHERE "id" IN (${categoriesIn(viewer, scope)})`;
  return Number(sum?.total);
}

/** The threads that lead one category's list and no other. The condition is worded as its partial index is. */
async function categoryPins(db: Reader, viewer: Viewer, scope: ListScope): Promise<Thread[]> {
  if (!scope.categoryId) return [];
  return db.$queryRaw<Thread[]>`
    SELECT * FROM "Thread" t WHERE "pinnedInCategory" AND t."categoryId" = ${scope.categoryId} AND ${threadsWithinSql(viewer, scope)}
    ORDER BY t."lastPostAt" DESC, t."id" DESC`;
}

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
    const others = pins.length > 0 ? sql`AND t."id" NOT IN (${pins.map(({ id }) => id)})` : noSql;
    const threads = await db.$queryRaw<Thread[]>`
      SELECT * FROM "Thread" WHERE "id" IN (
        SELECT t."id" FROM "Thread" t WHERE ${threadsWithinSql(viewer, scope)} ${start} ${others}
        ORDER BY t."pinned" DESC, t."lastPostAt" DESC, t."id" DESC LIMIT ${take - leading.length} OFFSET ${offset})
      ORDER BY "pinned" DESC, "lastPostAt" DESC, "id" DESC`;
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
      const where = {
        AND: [
          threadsWithin(viewer, query),
          { pinned: rank === 1, ...others },
          after?.rank === rank ? olderThan(after) : {},
        ],
      };
      threads.push(
        ...(await db.thread.findMany({
          where,
          orderBy: [{ lastPostAt: 'desc' }, { id: 'desc' }],
          take,
        })),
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
