// A watcher's one notification also stands for the replies after its post. When that post leaves the
// thread, the next of those replies takes its place.

import { sql, type Prisma, type Transaction } from '../../db/database.js';
import { isMarkedReadSql } from '../following/read-marks.js';
import { watchSql } from '../following/watching.js';
import { isAlreadyToldSql, mayHearSql } from './recipients.js';

/** For each unread notification `n` that `which` picks, the next post that its member would have been told of. */
function successors(which: Prisma.Sql, threadId: number, until: Date): Prisma.Sql {
  const member = sql`n."memberId"`;
  return sql`SELECT * FROM (
    SELECT n."id", n."memberId", n."createdAt", (
      SELECT p."id" FROM "Post" p
      WHERE p."threadId" = t."id" AND p."createdAt" >= gone."createdAt" AND p."createdAt" <= ${until}
        AND NOT p."held" AND p."removalId" IS NULL AND COALESCE(p."authorId", 0) <> n."memberId"
        AND ${mayHearSql(member)} AND NOT ${isMarkedReadSql(member)}
      ORDER BY p."createdAt", p."id" LIMIT 1) AS "nextId"
    FROM "Post" gone JOIN "Notification" n ON n."postId" = gone."id" JOIN "Thread" t ON t."id" = ${threadId}
    WHERE ${which} AND n."isRead" = FALSE AND n."actorId" IS NULL AND t."categoryId" IS NOT NULL
      AND ${watchSql(member)} = 'watching' AND NOT ${isAlreadyToldSql(member, threadId)}
  ) candidates WHERE "nextId" IS NOT NULL`;
}

/** The notification keeps its id, so a mail of it that has not gone yet speaks of the next reply. Returns how many changed. */
export async function passOnFromRemoved(
  tx: Transaction,
  { postId, threadId, createdAt }: { postId: number; threadId: number; createdAt: Date },
): Promise<number> {
  const which = sql`gone."id" = ${postId} AND gone."removalId" IS NOT NULL`;

  return tx.$executeRaw`UPDATE "Notification" SET "postId" = s."nextId", "kind" = 'reply'
    FROM (${successors(which, threadId, createdAt)}) s WHERE "Notification"."id" = s."id"`;
}

/** Notifications go with their posts, and the replies that stay behind get one of their own. Returns how many changed. */
export async function followMovedPosts(
  tx: Transaction,
  {
    threadId,
    fromThreadId,
    createdAt,
  }: { threadId: number; fromThreadId: number; createdAt: Date },
): Promise<number> {
  const which = sql`gone."threadId" = ${threadId} AND n."threadId" = ${fromThreadId}`;
  await tx.$executeRaw`INSERT INTO "Notification" ("memberId", "postId", "threadId", "kind", "createdAt")
    SELECT "memberId", MIN("nextId"), CAST(${fromThreadId} AS INTEGER), 'reply', MIN("createdAt")
    FROM (${successors(which, fromThreadId, createdAt)}) s GROUP BY "memberId"`;
  return tx.$executeRaw`UPDATE "Notification" SET "threadId" = ${threadId}
    WHERE "postId" IN (SELECT "id" FROM "Post" WHERE "threadId" = ${threadId}) AND "threadId" <> ${threadId}`;
}
