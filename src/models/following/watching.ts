import { z } from 'zod';
import type { Category } from '../../access/category-tree.js';
import { findReadableCategory } from '../../access/rights.js';
import { memberOf, readableWithin, type Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert } from '../../db/rows.js';
import { pick, select, t, table, type Query } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { hasBlockedSql } from '../participants/blocks.js';
import { currentSite } from '../site/site.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';

export const watchForm = z.object({
  watch: z.enum(['watching', 'normal', 'muted'], 'Choose one.'),
});

type Choice = z.infer<typeof watchForm>;

const own = table('ThreadWatch', 'own');
const c = table('CategoryWatch', 'c');
const above = table('CategoryAncestor', 'above');

/**
 * How this member watches the thread `t`. The nearest setting wins: the thread's, its category's, or one further up.
 * Most members have set no category, which is found out once for a whole list.
 */
export function watchSql(memberId: Sql<number> | number): Sql<string> {
  const inCategory = sql`${c.memberId} = ${memberId}`;
  return sql`COALESCE(
    (SELECT ${own.watch} FROM ${own} WHERE ${own.memberId} = ${memberId} AND ${own.threadId} = ${t.id}),
    CASE WHEN EXISTS (SELECT 1 FROM ${c} WHERE ${inCategory}) THEN COALESCE(
      (SELECT ${c.watch} FROM ${c} WHERE ${inCategory} AND ${c.categoryId} = ${t.categoryId}),
      (SELECT ${c.watch} FROM ${above} CROSS JOIN ${c}
        WHERE ${above.categoryId} = ${t.categoryId} AND ${inCategory} AND ${c.categoryId} = ${above.ancestorId}
        ORDER BY ${above.distance} LIMIT 1)) END,
    'normal')`;
}

/** Those who watch the thread, or a category that it is in, whatever else they have set. */
export function watchersSql(
  threadId: number,
  categoryId: number,
  afterMemberId: number,
): Query<{ memberId: number }> {
  const watchers = (from: typeof own | typeof c, which: Sql) =>
    select({
      memberId: from.memberId,
    })`FROM ${from} WHERE ${which} AND ${from.watch} = 'watching' AND ${from.memberId} > ${afterMemberId}`;
  const ancestors = sql`SELECT ${above.ancestorId} FROM ${above} WHERE ${above.categoryId} = ${categoryId}`;
  return watchers(own, sql`${own.threadId} = ${threadId}`)
    .append`UNION ${watchers(c, sql`${c.categoryId} = ${categoryId}`)}
    UNION ${watchers(c, sql`${c.categoryId} IN (${ancestors})`)}`;
}

/** Whether the member has neither muted the thread `t` nor blocked the actor. */
export function wantsToHearSql(
  memberId: Sql<number> | number,
  actorId: Sql<number | null> | number,
): Sql {
  return sql`NOT ${hasBlockedSql(memberId, actorId)} AND ${watchSql(memberId)} <> 'muted'`;
}

export async function wantsToHear(
  db: Reader,
  memberId: number,
  { threadId, actorId }: { threadId: number; actorId: number },
): Promise<boolean> {
  const query = select({
    id: t.id,
  })`FROM ${t} WHERE ${t.id} = ${threadId} AND ${wantsToHearSql(memberId, actorId)}`;
  return (await db.rows(query)).length > 0;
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
  const watch = { memberId, threadId, watch: 'watching' };
  await tx.execute(sql`${insert(table('ThreadWatch'), [watch])} ON CONFLICT DO NOTHING`);
}

/** Someone's own setting for the other thread is kept. */
export async function carryWatches(
  tx: Transaction,
  fromId: number,
  toId: number,
  only?: 'watching',
): Promise<void> {
  const watches = select(pick(own, 'memberId', 'watch'), {
    threadId: sql<number>`CAST(${toId} AS INTEGER)`,
  })`
    FROM ${own} WHERE ${matches(own, { threadId: fromId, watch: only })}`;
  await tx.execute(sql`${insert(table('ThreadWatch'), watches)} ON CONFLICT DO NOTHING`);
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
