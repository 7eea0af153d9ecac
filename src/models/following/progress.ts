// What a member has read. read-marks.ts writes it down.

import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import type { Prisma, Reader } from '../../db/database.js';
import { noSql, sql, type Sql } from '../../db/sql.js';
import type { Thread } from '../threads/summary.js';
import { asPostMarks, postMarksSql, type PostMarks } from './post-marks.js';
import { watchSql } from './watching.js';

/** The words of the index that finds the posts with a batch or a date of revealing. */
export const OUT_OF_ORDER = sql`(p."batch" <> '' OR p."revealedAt" IS NOT NULL)`;

/** What was in a member's sight before this counts as read, except for messages. */
export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** Whether this member has a mark that covers the post `p`. */
export function isMarkedReadSql(memberId: Sql | number): Sql {
  return sql`EXISTS (SELECT 1 FROM "ReadMark" mark WHERE mark."threadId" = p."threadId" AND mark."memberId" = ${memberId}
    AND mark."batch" = p."batch" AND mark."readFrom" <= p."createdAt" AND mark."readAt" >= p."createdAt")`;
}

/** What makes the post `p` of the thread `t` unread. Marking all as read covers only what was in sight at the time. */
export function isUnreadSql(viewer: Viewer): Sql {
  const member = memberOf(viewer);
  const floor = readAllAt(member);
  const wasHidden = (
    row: Sql,
  ) => sql`${row}."revealedAt" > ${floor} AND (${row}."hiddenAt" IS NULL OR ${row}."hiddenAt" <= ${floor})
    AND COALESCE(${row}."revealedFromId", 0) NOT IN (${viewer.categories.read})`;
  return sql`NOT p."held" AND p."removalId" IS NULL AND COALESCE(p."authorId", 0) <> ${member.id}
    AND (t."categoryId" IS NULL OR p."createdAt" > ${floor} OR ${wasHidden(sql`p`)}
      OR p."revealedAt" > ${floor} AND EXISTS (SELECT 1 FROM "HiddenPeriod" h WHERE h."postId" = p."id" AND ${wasHidden(sql`h`)}))
    AND NOT ${isMarkedReadSql(member.id)}`;
}

export type ShownPost = Pick<
  Prisma.PostModel,
  'id' | 'authorId' | 'createdAt' | 'held' | 'removalId' | 'batch' | 'revealedAt' | 'likeCount'
>;

export type Mark = Pick<Prisma.ReadMarkModel, 'batch' | 'readFrom' | 'readAt'>;

/** How a member stands with a thread. */
export interface Following extends PostMarks {
  watch?: string;
  marks: Mark[];
  /** Those of the shown posts that the member had not been shown before. */
  unread: ShownPost[];
  /** Those that are unread, with the batch and date of their posts. One that is about a single post names it. */
  notifications: { id: number; batch: string; at: Date; postId: number }[];
}

interface Row {
  kind: string;
  id: number;
  postId: number;
  text: string;
  at: Date;
  from: Date;
}

/** Only what came after the member last marked all as read is asked about. */
function unreadAmongSql(viewer: Viewer, thread: Thread, shown: ShownPost[]): Sql {
  const floor = readAllAt(memberOf(viewer));
  const ids = shown
    .filter(
      ({ createdAt, revealedAt }) =>
        thread.categoryId === null || createdAt > floor || (revealedAt ?? createdAt) > floor,
    )
    .map(({ id }) => id);
  if (ids.length === 0) return noSql;
  return sql`UNION ALL SELECT 'unread', 0, p."id", '', NULL, NULL FROM "Post" p CROSS JOIN "Thread" t
    WHERE p."id" IN (${ids}) AND t."id" = p."threadId" AND ${isUnreadSql(viewer)}`;
}

/** One query, as each costs PostgreSQL a round trip. A conversation is watched unless it is muted. */
export async function followingOf(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[] = [],
): Promise<Following> {
  const { member } = viewer;
  if (!member) return { marks: [], unread: [], notifications: [], ...asPostMarks([]) };
  const rows = await db.$queryRaw<Row[]>`
    SELECT 'mark' AS "kind", 0 AS "id", 0 AS "postId", "batch" AS "text", "readAt" AS "at", "readFrom" AS "from"
      FROM "ReadMark" WHERE "threadId" = ${thread.id} AND "memberId" = ${member.id}
    UNION ALL SELECT 'notification', n."id", CASE WHEN n."kind" IN ('reply', 'thread') THEN 0 ELSE p."id" END, p."batch", p."createdAt", NULL
      FROM "Notification" n JOIN "Post" p ON p."id" = n."postId"
      WHERE n."memberId" = ${member.id} AND n."isRead" = FALSE AND p."threadId" = ${thread.id}
    UNION ALL SELECT 'watch', 0, 0, ${watchSql(member.id)}, t."lastPostAt", NULL FROM "Thread" t WHERE t."id" = ${thread.id}
    UNION ALL SELECT "kind", 0, "postId", '', NULL, NULL FROM (${postMarksSql(member.id, shown)}) own
    ${unreadAmongSql(viewer, thread, shown)}`;
  const ofKind = (wanted: string) => rows.filter(({ kind }) => kind === wanted);
  const watch = ofKind('watch')[0]?.text;
  const unreadIds = new Set(ofKind('unread').map(({ postId }) => postId));
  return {
    watch: thread.categoryId === null && watch !== 'muted' ? 'watching' : watch,
    ...asPostMarks(rows),
    marks: ofKind('mark').map(({ text, from, at }) => ({
      batch: text,
      readFrom: from,
      readAt: at,
    })),
    unread: shown.filter(({ id }) => unreadIds.has(id)),
    notifications: ofKind('notification').map(({ id, postId, text, at }) => ({
      id,
      postId,
      batch: text,
      at,
    })),
  };
}
