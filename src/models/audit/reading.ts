import { z } from 'zod';
import { can, demand, type Viewer } from '../../access/viewer.js';
import { auditedThreadsSql, visibleThreads } from '../../access/visibility.js';
import { daysBetween } from '../../base/time.js';
import { typedHandle } from '../../content/text.js';
import type { Prisma } from '../../db/database.js';
import { sql, sqlList, type Sql } from '../../db/sql.js';
import { day } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { currentSite } from '../site/site.js';

const word = z.string().overwrite(typedHandle).min(1).optional().catch(undefined);
const anyDay = day.optional().catch(undefined);

export const auditFilter = z.object({
  action: word,
  actor: word,
  member: word,
  from: anyDay,
  to: anyDay,
});

export interface AuditEntry extends Prisma.AuditEntryModel {
  thread?: Prisma.ThreadModel;
}

/** The detail of these names the category or the thread that the posts came from. */
const FROM_ELSEWHERE = ['thread.moved', 'thread.merged', 'thread.split'];

const homeOf = ({ id, mergedIntoId }: Prisma.ThreadModel) => mergedIntoId ?? id;

function conditionsOf(viewer: Viewer, filter: z.infer<typeof auditFilter>): Sql {
  const { gte, lt } = daysBetween(filter, viewer.locale.timeZone);
  const conditions = [
    sql`(e."threadId" IS NULL OR EXISTS (
      SELECT 1 FROM "Thread" t WHERE t."id" = e."threadId" AND ${auditedThreadsSql(viewer)}))`,
    !can(viewer, 'categories.manage') && sql`e."action" NOT LIKE 'category.%'`,
    filter.action && sql`e."action" = ${filter.action}`,
    filter.actor && sql`e."actorHandle" = ${filter.actor}`,
    filter.member && sql`e."memberHandle" = ${filter.member}`,
    gte && sql`e."createdAt" >= ${gte}`,
    lt && sql`e."createdAt" < ${lt}`,
  ];
  return sqlList(
    conditions.filter((condition) => typeof condition === 'object'),
    ' AND ',
  );
}

/** Leaves out what was done in categories and conversations that the viewer cannot read. */
export async function listAuditEntries(
  forum: Forum,
  viewer: Viewer,
  filter: z.infer<typeof auditFilter>,
  page: number,
): Promise<Paged<AuditEntry>> {
  demand(viewer, 'audit.read');
  const db = forum.db.read;
  const matching = sql`FROM "AuditEntry" e WHERE ${conditionsOf(viewer, filter)}`;
  const [count] = await db.$queryRaw<{ total: bigint }[]>`SELECT COUNT(*) AS "total" ${matching}`;
  const readsAll = (await currentSite(forum)).categories.length === viewer.categories.read.length;
  return paged(Number(count?.total), page, async ({ skip, take }) => {
    const events = await db.$queryRaw<
      Prisma.AuditEntryModel[]
    >`SELECT * ${matching} ORDER BY "id" DESC LIMIT ${take} OFFSET ${skip}`;
    const named = await db.thread.findMany({
      where: { id: { in: events.flatMap(({ threadId }) => threadId ?? []) } },
    });
    // A thread that was merged away is in sight wherever its posts are.
    const inSight = await db.thread.findMany({
      where: { id: { in: named.map(homeOf) }, ...visibleThreads(viewer) },
      select: { id: true },
    });
    const threads = named.filter((thread) => inSight.some(({ id }) => id === homeOf(thread)));
    return events.map((event) => {
      const thread = threads.find(({ id }) => id === event.threadId);
      const isHidden =
        (event.threadId !== null && !thread) ||
        (!readsAll && FROM_ELSEWHERE.includes(event.action));
      return { ...event, thread, detail: isHidden ? '' : event.detail };
    });
  });
}
