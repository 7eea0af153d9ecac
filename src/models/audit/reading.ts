import { z } from 'zod';
import { can, demand, type Viewer } from '../../access/viewer.js';
import { auditedThreads, visibleThreads } from '../../access/visibility.js';
import { daysBetween } from '../../base/time.js';
import { typedHandle } from '../../content/text.js';
import type { Prisma } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { select, t, table } from '../../db/select.js';
import { noSql, sql, type Sql } from '../../db/sql.js';
import { day, LARGEST_ID } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { pagedWithoutTotal, type Paged } from '../paging/pages.js';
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

const e = table('AuditEntry', 'e');

/** In SQL, since an entry outlives its thread and so has no relation to it. */
function conditionsOf(viewer: Viewer, filter: z.infer<typeof auditFilter>): Sql {
  const chosen = matches(e, {
    action: { equals: filter.action },
    actorHandle: { equals: filter.actor },
    memberHandle: { equals: filter.member },
    createdAt: daysBetween(filter, viewer.locale.timeZone),
  });
  return sql`${chosen} AND (${e.threadId} IS NULL OR EXISTS (
      SELECT 1 FROM ${t} WHERE ${t.id} = ${e.threadId} AND ${matches(t, auditedThreads(viewer))}))
    ${can(viewer, 'categories.manage') ? noSql : sql`AND ${e.action} NOT LIKE 'category.%'`}`;
}

/** Leaves out what was done in categories and conversations that the viewer cannot read. */
export async function listAuditEntries(
  forum: Forum,
  viewer: Viewer,
  filter: z.infer<typeof auditFilter>,
  page: number,
): Promise<Omit<Paged<AuditEntry>, 'total'>> {
  demand(viewer, 'audit.read');
  const db = forum.db.read;
  const matching = sql`FROM ${e} WHERE ${conditionsOf(viewer, filter)}`;
  const readsAll = (await currentSite(forum)).categories.length === viewer.categories.read.length;
  return pagedWithoutTotal(page, async ({ skip, take }) => {
    const events = await db.rows(
      select(
        e,
      )`${matching} ORDER BY ${e.id} DESC LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`,
    );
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
