import { z } from 'zod';
import { can, type Author, type Viewer } from '../../access/viewer.js';
import {
  listedThreads,
  listedThreadsSql,
  visiblePosts,
  visibleThreadsSql,
} from '../../access/visibility.js';
import { noSql, sql, sqlList, type Prisma, type Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';
import { sliced, sliceQuery, type Cursor, type Slice } from '../cursors.js';
import { id } from '../fields.js';
import { authorsById } from '../members/authors.js';
import { paged, type Paged } from '../paging.js';
import { posterIdsOf, summaryOf, type Thread } from './summary.js';
import { tag } from './tags.js';

export interface ThreadRow extends Thread {
  /** Who started it, then who posted lately. */
  participants: Author[];
  lastPoster?: Author;
}

async function visibleThread(db: Reader, viewer: Viewer, id: number): Promise<Thread | undefined> {
  return (
    await db.$queryRaw<
      Thread[]
    >`SELECT * FROM "Thread" t WHERE "id" = ${id} AND ${visibleThreadsSql(viewer)}`
  )[0];
}

export async function findThread(db: Reader, viewer: Viewer, id: number): Promise<Thread> {
  return found(await visibleThread(db, viewer, id));
}

/** For what is done to whole threads, which a conversation is spared. */
export async function findForumThread(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<Thread & { categoryId: number }> {
  const thread = await findThread(db, viewer, id);
  return { ...thread, categoryId: found(thread.categoryId) };
}

/** To a moderator, a reported conversation ends where it was reported. */
async function asSeen(db: Reader, viewer: Viewer, thread: Thread): Promise<Thread> {
  if (thread.categoryId !== null || !can(viewer, 'posts.moderate')) return thread;
  const posts = await db.post.findMany({
    where: { threadId: thread.id, removalId: null, ...visiblePosts(viewer) },
    select: { id: true, authorId: true, createdAt: true, held: true },
    orderBy: { position: 'desc' },
  });
  return { ...thread, ...summaryOf({ ...thread, lastPostAt: new Date(0) }, posts) };
}

/** As `findThread`, but one that was merged away gives the thread that has its posts. */
export async function followThread(db: Reader, viewer: Viewer, id: number): Promise<Thread> {
  const thread = await visibleThread(db, viewer, id);
  if (thread) return asSeen(db, viewer, thread);
  const merged = await db.thread.findUnique({ where: { id }, select: { mergedIntoId: true } });
  return findThread(db, viewer, found(merged?.mergedIntoId));
}

export async function withParticipants(forum: Forum, threads: Thread[]): Promise<ThreadRow[]> {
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

export interface Scope {
  categoryId?: number;
  tag?: string;
}

export function within(viewer: Viewer, { categoryId, tag }: Scope): Prisma.ThreadWhereInput {
  return {
    AND: [listedThreads(viewer), { categoryId, tagged: tag ? { some: { tag } } : undefined }],
  };
}

export async function countThreads(db: Reader, viewer: Viewer, scope: Scope): Promise<number> {
  if (scope.tag) return db.thread.count({ where: within(viewer, scope) });
  const ids = viewer.categories.read.filter((id) => id === (scope.categoryId ?? id));
  const [sum] = await db.$queryRaw<
    { total: number | bigint | null }[]
  >`SELECT SUM("threadCount") AS "total" FROM "Category" WHERE "id" IN (${sqlList([0, ...ids])})`;
  return Number(sum?.total);
}

/** Pinned threads, then the rest by their latest post; of a category, with a tag, or all. */
export async function listThreads(
  forum: Forum,
  viewer: Viewer,
  page: number,
  scope: Scope = {},
): Promise<Paged<ThreadRow>> {
  const total = await countThreads(forum.db.read, viewer, scope);
  const inCategory = scope.categoryId ? sql`AND t."categoryId" = ${scope.categoryId}` : noSql;
  const withTag = scope.tag
    ? sql`AND t."id" IN (SELECT "threadId" FROM "ThreadTag" WHERE "tag" = ${scope.tag})`
    : noSql;
  return paged(total, page, async ({ skip, take }) => {
    // A late page is counted from the far end.
    const [way, offset, limit] =
      skip > total / 2
        ? [sql`ASC`, Math.max(0, total - skip - take), Math.min(take, total - skip)]
        : [sql`DESC`, skip, take];
    const threads = await forum.db.read.$queryRaw<Thread[]>`
      SELECT * FROM "Thread" WHERE "id" IN (
        SELECT t."id" FROM "Thread" t WHERE ${listedThreadsSql(viewer)} ${inCategory} ${withTag}
        ORDER BY t."pinned" ${way}, t."lastPostAt" ${way}, t."id" ${way} LIMIT ${limit} OFFSET ${offset})
      ORDER BY "pinned" DESC, "lastPostAt" DESC, "id" DESC`;
    return withParticipants(forum, threads);
  });
}

export const threadQuery = sliceQuery.extend({ categoryId: id().optional(), tag: tag.optional() });

export function cursorOf({ id, lastPostAt, pinned }: Thread): Cursor {
  return { id, time: lastPostAt.getTime(), rank: Number(pinned) };
}

export function olderThan(cursor?: Cursor): Prisma.ThreadWhereInput {
  const time = new Date(cursor?.time ?? 0);
  return cursor
    ? { lastPostAt: { lte: time }, OR: [{ lastPostAt: { lt: time } }, { id: { lt: cursor.id } }] }
    : {};
}

/** The same list by cursor. Pinned and other threads are read apart, so that each is an index range. */
export function sliceThreads(
  forum: Forum,
  viewer: Viewer,
  query: z.infer<typeof threadQuery>,
): Promise<Slice<ThreadRow>> {
  const { after } = query;
  const load = async (take: number) => {
    const threads: Thread[] = [];
    for (const rank of after?.rank === 0 ? [0] : [1, 0]) {
      const where = {
        AND: [
          within(viewer, query),
          { pinned: rank === 1 },
          after?.rank === rank ? olderThan(after) : {},
        ],
      };
      threads.push(
        ...(await forum.db.read.thread.findMany({
          where,
          orderBy: [{ lastPostAt: 'desc' }, { id: 'desc' }],
          take,
        })),
      );
    }
    return withParticipants(forum, threads.slice(0, take));
  };
  return sliced(query, load, cursorOf);
}
