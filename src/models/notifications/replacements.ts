// A watcher's one notification also stands for the replies after its post. When that post is hidden or
// leaves the thread, the next of those replies gets one that stands in for it.

import type { Transaction } from '../../db/database.js';
import { sql, type Sql } from '../../db/sql.js';
import { isMarkedReadSql } from '../following/progress.js';
import { watchSql } from '../following/watching.js';
import { isAlreadyToldSql, isUntoldSql, mayHearSql } from './recipients.js';

/** For each unread notification `n` that `which` picks, the next post that its member would have been told of. */
function successors(which: Sql, threadId: number, until: Date): Sql {
  const member = sql`n."memberId"`;
  return sql`SELECT * FROM (
    SELECT n."id", n."memberId", n."createdAt", (
      SELECT p."id" FROM "Post" p
      WHERE p."threadId" = t."id" AND p."createdAt" >= gone."createdAt" AND p."createdAt" <= ${until}
        AND NOT p."held" AND p."removalId" IS NULL AND COALESCE(p."authorId", 0) <> n."memberId"
        AND ${mayHearSql(member)} AND ${isUntoldSql(member)} AND NOT ${isMarkedReadSql(member)}
      ORDER BY p."createdAt", p."id" LIMIT 1) AS "nextId"
    FROM "Post" gone JOIN "Notification" n ON n."postId" = gone."id" JOIN "Thread" t ON t."id" = ${threadId}
    WHERE ${which} AND n."isRead" = FALSE AND n."actorId" IS NULL AND t."categoryId" IS NOT NULL
      AND ${watchSql(member)} = 'watching' AND NOT ${isAlreadyToldSql(member, threadId)}
  ) candidates WHERE "nextId" IS NOT NULL`;
}

/** The hidden post's own notifications stay as they are, for when it comes back. Returns how many were added. */
export async function replaceForHiddenPost(
  tx: Transaction,
  { postId, threadId, createdAt }: { postId: number; threadId: number; createdAt: Date },
): Promise<number> {
  const which = sql`gone."id" = ${postId} AND (gone."removalId" IS NOT NULL OR gone."held")`;
  const added = await tx.$queryRaw<{ id: number }[]>`
    INSERT INTO "Notification" ("memberId", "postId", "threadId", "kind", "createdAt", "hiddenPostId")
    SELECT "memberId", "nextId", CAST(${threadId} AS INTEGER), 'reply', "createdAt", CAST(${postId} AS INTEGER)
    FROM (${successors(which, threadId, createdAt)}) s RETURNING "id"`;
  // A mail that has not gone yet would be dropped, so one of the next reply goes instead.
  if (added.length > 0)
    await tx.$executeRaw`INSERT INTO "Outbox" ("channel", "recipient", "content", "createdAt", "dueAt")
      SELECT o."channel", o."recipient", CAST(added."id" AS TEXT), o."createdAt", o."createdAt"
      FROM "Notification" added JOIN "Notification" n ON n."postId" = ${postId} AND n."memberId" = added."memberId"
      JOIN "Outbox" o ON o."channel" = 'notification' AND o."dueAt" IS NOT NULL AND o."content" = CAST(n."id" AS TEXT)
      WHERE added."id" IN (${added.map(({ id }) => id)}) AND n."actorId" IS NULL`;
  return added.length;
}

/** For a post that is public again. What has been read stays in the inbox. Returns how many went. */
export function deleteReplacements(tx: Transaction, postId: number): Promise<number> {
  return tx.$executeRaw`DELETE FROM "Notification" WHERE "hiddenPostId" = ${postId} AND "isRead" = FALSE
    AND EXISTS (SELECT 1 FROM "Post" p WHERE p."id" = ${postId} AND p."threadId" = "Notification"."threadId"
      AND NOT p."held" AND p."removalId" IS NULL)`;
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
