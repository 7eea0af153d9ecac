// Who is told of a post.

import type { Account } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { referencesIn } from '../../content/markdown.js';
import type { Handles } from '../../content/mentions.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { sql, type Sql } from '../../db/sql.js';
import { isMarkedReadSql } from '../following/progress.js';
import { watchSql } from '../following/watching.js';
import { accountsById } from '../members/lookup.js';
import type { Kind } from './inbox.js';

export type NewsPost = Prisma.PostModel & { categoryId: number | null; starterId: number | null };

/** What a watcher is told that the post is. */
export function newsKindOf({ position, authorId, starterId }: NewsPost): Kind {
  return position === 1 && authorId === starterId ? 'thread' : 'reply';
}

/** Those whom the post replies to, mentions or quotes. */
export async function addresseesOf(tx: Transaction, post: NewsPost): Promise<Map<number, Kind>> {
  const { memberIds, postIds } = referencesIn(post.body, JSON.parse(post.mentions) as Handles);
  // A quotation of a guessed post must not reach into a conversation.
  const quotable = {
    ...PUBLIC_POST,
    OR: [{ threadId: post.threadId }, { thread: { categoryId: { not: null } } }],
  };
  const quoted = postIds.length
    ? await tx.post.findMany({
        where: { id: { in: postIds.slice(0, LIMITS.mentions) }, ...quotable },
        select: { authorId: true },
      })
    : [];
  const repliedTo = post.replyToId
    ? await tx.post.findMany({
        where: { id: post.replyToId, ...PUBLIC_POST },
        select: { authorId: true },
      })
    : [];
  return new Map([
    ...repliedTo.map(({ authorId }) => [authorId ?? 0, 'response'] as const),
    ...quoted.map(({ authorId }) => [authorId ?? 0, 'quote'] as const),
    ...memberIds.map((id) => [id, 'mention'] as const),
  ]);
}

/** Whether this member has an unread notification of a new post in the thread. Those of likes and answers have an actor. */
export function isAlreadyToldSql(memberId: Sql, threadId: number): Sql {
  return sql`EXISTS (
    SELECT 1 FROM "Notification" told JOIN "Post" toldOf ON toldOf."id" = told."postId"
    WHERE told."memberId" = ${memberId} AND told."isRead" = FALSE AND told."threadId" = ${threadId}
      AND toldOf."threadId" = told."threadId" AND toldOf."removalId" IS NULL AND NOT toldOf."held" AND told."actorId" IS NULL)`;
}

/** A watcher is told of a thread once, and again only when they have looked, unless they want every post. In order of their ids. */
export async function watchersToTell(
  tx: Transaction,
  { threadId, categoryId, authorId }: NewsPost,
  afterMemberId: number,
  most: number,
): Promise<number[]> {
  const watching = sql`"watch" = 'watching' AND "memberId" > ${afterMemberId}`;
  const rows =
    categoryId === null
      ? await tx.participant.findMany({ where: { threadId } })
      : await tx.$queryRaw<{ memberId: number }[]>`
          SELECT "memberId" FROM (
            SELECT "memberId" FROM "ThreadWatch" WHERE "threadId" = ${threadId} AND ${watching}
            UNION SELECT "memberId" FROM "CategoryWatch" WHERE "categoryId" = ${categoryId} AND ${watching}
            UNION SELECT "memberId" FROM "CategoryWatch" WHERE ${watching}
              AND "categoryId" IN (SELECT "ancestorId" FROM "CategoryAncestor" WHERE "categoryId" = ${categoryId})
          ) w
          WHERE "memberId" <> ${authorId ?? 0} AND (NOT ${isAlreadyToldSql(sql`w."memberId"`, threadId)}
            OR (SELECT "mailLevel" FROM "Member" WHERE "id" = w."memberId") = 'posts')
          ORDER BY "memberId" LIMIT ${most}`;
  return rows.map(({ memberId }) => memberId);
}

/** Whether this member has no notification of the post `p`. */
export function isUntoldSql(memberId: Sql): Sql {
  return sql`NOT EXISTS (SELECT 1 FROM "Notification" same WHERE same."postId" = p."id" AND same."memberId" = ${memberId})`;
}

/** Whether this member has not blocked the author of the post `p`. */
export function mayHearSql(memberId: Sql): Sql {
  return sql`NOT EXISTS (SELECT 1 FROM "Block" b WHERE b."memberId" = ${memberId} AND b."blockedId" = p."authorId")`;
}

interface Listener {
  account: Account;
  isWatching: boolean;
  /** They get it only because they want every post by mail. */
  isOnlyMailed: boolean;
}

/** Leaves out those who have muted the thread, or are not in the conversation. Someone who has read the post, or replied since, no longer watches for it. */
export async function listenersAmong(
  tx: Transaction,
  post: NewsPost,
  ids: number[],
  { evenIfTold = false } = {},
): Promise<Listener[]> {
  const member = sql`m."id"`;
  type Row = { id: number; watch: string } & Record<'hasSeen' | 'isTold', boolean | number>;
  const rows = await tx.$queryRaw<Row[]>`
    SELECT m."id", ${watchSql(member)} AS "watch", ${isMarkedReadSql(member)} OR p."batch" = '' AND EXISTS (
      SELECT 1 FROM "Post" own WHERE own."threadId" = t."id" AND own."createdAt" > p."createdAt" AND own."authorId" = m."id"
    ) AS "hasSeen", m."mailLevel" = 'posts' AND ${isAlreadyToldSql(member, post.threadId)} AS "isTold"
    FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" JOIN "Member" m ON m."id" IN (${ids})
    WHERE p."id" = ${post.id} AND ${mayHearSql(member)} AND ${watchSql(member)} <> 'muted'
      AND ${evenIfTold ? sql`TRUE` : isUntoldSql(member)}
      AND (t."categoryId" IS NOT NULL OR EXISTS (
        SELECT 1 FROM "Participant" WHERE "threadId" = t."id" AND "memberId" = m."id"))`;
  const byId = new Map(rows.map((row) => [row.id, row]));
  return (await accountsById(tx, [...byId.keys()])).map((account) => {
    const { watch, hasSeen, isTold } = found(byId.get(account.id));
    return {
      account,
      isWatching: watch === 'watching' && (!hasSeen || account.mailLevel === 'posts'),
      isOnlyMailed: Boolean(hasSeen || isTold),
    };
  });
}
