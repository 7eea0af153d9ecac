import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { findCategory } from '../categories/reading.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';

export const watchForm = z.object({
  watch: z.enum(['watching', 'normal', 'muted'], 'Choose one.'),
});

type Choice = z.infer<typeof watchForm>;

/** A thread's own setting wins over its category's. */
export function watchOf(thread?: { watch: string | null }, category?: { watch: string }): string {
  return thread?.watch ?? category?.watch ?? 'normal';
}

export function watchThread(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  { watch }: Choice,
): Promise<Thread> {
  const key = { memberId: memberOf(viewer).id, threadId };
  return forum.db.write(async (tx) => {
    const thread = await findThread(tx, viewer, threadId);
    await tx.threadMark.upsert({
      where: { memberId_threadId: key },
      create: { ...key, watch },
      update: { watch },
    });
    return thread;
  });
}

export async function watchCategory(
  forum: Forum,
  viewer: Viewer,
  categoryId: number,
  { watch }: Choice,
): Promise<Prisma.CategoryModel> {
  const key = { memberId: memberOf(viewer).id, categoryId };
  const category = await findCategory(forum, viewer, categoryId);
  await forum.db.write((tx) =>
    tx.categoryMark.upsert({
      where: { memberId_categoryId: key },
      create: { ...key, watch },
      update: { watch },
    }),
  );
  return category;
}

export function categoryMarksOf(
  forum: Forum,
  memberId: number,
): Promise<Prisma.CategoryMarkModel[]> {
  return forum.db.read.$queryRaw`SELECT * FROM "CategoryMark" WHERE "memberId" = ${memberId}`;
}

export async function categoryWatch(
  forum: Forum,
  { member }: Viewer,
  categoryId: number | null,
): Promise<{ watch: string } | undefined> {
  if (!member || !categoryId) return undefined;
  return (await categoryMarksOf(forum, member.id)).find((mark) => mark.categoryId === categoryId);
}

/** Whoever posts has read that far, and watches the thread unless they have chosen otherwise. */
export async function markOwnPost(
  tx: Transaction,
  memberId: number,
  threadId: number,
  readAt: Date,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ThreadMark" ("memberId", "threadId", "readAt", "watch") VALUES (${memberId}, ${threadId}, ${readAt}, 'watching')
    ON CONFLICT ("memberId", "threadId") DO UPDATE SET "readAt" = excluded."readAt", "watch" = COALESCE("ThreadMark"."watch", 'watching')`;
}

/** For a merge. Someone's own setting for the thread that stays is kept. */
export async function carryWatchers(tx: Transaction, fromId: number, toId: number): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ThreadMark" ("memberId", "threadId", "watch")
    SELECT "memberId", ${toId}, "watch" FROM "ThreadMark" WHERE "threadId" = ${fromId} AND "watch" = 'watching'
    ON CONFLICT ("memberId", "threadId") DO UPDATE SET "watch" = COALESCE("ThreadMark"."watch", 'watching')`;
}

/** What a member watches or mutes: every category, and the threads with the latest posts. */
export async function listWatched(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<{
  categories: Prisma.CategoryMarkModel[];
  threads: Paged<Prisma.ThreadMarkModel & { thread: Thread }>;
}> {
  const { threadMark, categoryMark } = forum.db.read;
  const chosen = { memberId: memberOf(viewer).id, watch: { in: ['watching', 'muted'] } };
  const where = { ...chosen, thread: listedThreads(viewer) };
  return {
    categories: await categoryMark.findMany({
      where: { ...chosen, categoryId: { in: viewer.categories.read } },
    }),
    threads: await paged(await threadMark.count({ where }), page, (window) =>
      threadMark.findMany({
        where,
        include: { thread: true },
        orderBy: [{ thread: { lastPostAt: 'desc' } }, { threadId: 'desc' }],
        ...window,
      }),
    ),
  };
}
