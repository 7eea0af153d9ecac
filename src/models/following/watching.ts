import { z } from 'zod';
import type { Category } from '../../access/category-tree.js';
import { findReadableCategory } from '../../access/rights.js';
import { memberOf, readableWithin, type Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { noSql, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { currentSite } from '../site/site.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';

export const watchForm = z.object({
  watch: z.enum(['watching', 'normal', 'muted'], 'Choose one.'),
});

type Choice = z.infer<typeof watchForm>;

/**
 * How this member watches the thread `t`. The nearest setting wins: the thread's, its category's, or one further up.
 * Most members have set no category, which is found out once for a whole list.
 */
export function watchSql(memberId: Sql | number): Sql {
  return sql`COALESCE(
    (SELECT "watch" FROM "ThreadWatch" own WHERE own."memberId" = ${memberId} AND own."threadId" = t."id"),
    CASE WHEN EXISTS (SELECT 1 FROM "CategoryWatch" own WHERE own."memberId" = ${memberId}) THEN COALESCE(
      (SELECT "watch" FROM "CategoryWatch" own WHERE own."memberId" = ${memberId} AND own."categoryId" = t."categoryId"),
      (SELECT "watch" FROM "CategoryAncestor" above CROSS JOIN "CategoryWatch" own
        WHERE above."categoryId" = t."categoryId" AND own."memberId" = ${memberId} AND own."categoryId" = above."ancestorId"
        ORDER BY above."distance" LIMIT 1)) END,
    'normal')`;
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
    await tx.threadWatch.upsert({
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
): Promise<Category> {
  const key = { memberId: memberOf(viewer).id, categoryId };
  const category = findReadableCategory(await currentSite(forum), viewer, categoryId);
  await forum.db.write(async (tx) => {
    // Having once stopped watching a category must not keep it out of a later choice for its parent.
    await tx.categoryWatch.deleteMany({
      where: {
        memberId: key.memberId,
        categoryId: { in: readableWithin(viewer, categoryId) },
        watch: 'normal',
      },
    });
    await tx.categoryWatch.upsert({
      where: { memberId_categoryId: key },
      create: { ...key, watch },
      update: { watch },
    });
  });
  return category;
}

export async function watchOfCategory(
  forum: Forum,
  { member }: Viewer,
  { path }: Category,
): Promise<string | undefined> {
  if (!member) return undefined;
  const watches = await forum.db.read.categoryWatch.findMany({
    where: { memberId: member.id, categoryId: { in: path } },
  });
  return (
    watches.sort((a, b) => path.indexOf(b.categoryId) - path.indexOf(a.categoryId))[0]?.watch ??
    'normal'
  );
}

/** Whoever posts watches the thread, unless they have chosen otherwise. */
export async function watchAsWriter(
  tx: Transaction,
  memberId: number,
  threadId: number,
): Promise<void> {
  await tx.$executeRaw`INSERT INTO "ThreadWatch" ("memberId", "threadId", "watch")
    VALUES (${memberId}, ${threadId}, 'watching') ON CONFLICT DO NOTHING`;
}

/** Someone's own setting for the other thread is kept. */
export async function carryWatches(
  tx: Transaction,
  fromId: number,
  toId: number,
  only?: 'watching',
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ThreadWatch" ("memberId", "threadId", "watch")
    SELECT "memberId", CAST(${toId} AS INTEGER), "watch" FROM "ThreadWatch" WHERE "threadId" = ${fromId} ${only ? sql`AND "watch" = ${only}` : noSql}
    ON CONFLICT DO NOTHING`;
}

/** What a member watches or mutes: every category, and the threads with the latest posts. */
export async function listWatched(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<{
  categories: Prisma.CategoryWatchModel[];
  threads: Paged<Prisma.ThreadWatchModel & { thread: Thread }>;
}> {
  const { threadWatch, categoryWatch } = forum.db.read;
  const chosen = { memberId: memberOf(viewer).id, watch: { in: ['watching', 'muted'] } };
  const where = { ...chosen, thread: listedThreads(viewer) };
  return {
    categories: await categoryWatch.findMany({
      where: { ...chosen, categoryId: { in: viewer.categories.read } },
    }),
    threads: await paged(await threadWatch.count({ where }), page, (window) =>
      threadWatch.findMany({
        where,
        include: { thread: true },
        orderBy: [{ thread: { lastPostAt: 'desc' } }, { threadId: 'desc' }],
        ...window,
      }),
    ),
  };
}
