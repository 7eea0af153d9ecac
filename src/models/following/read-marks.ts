import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { isPublic } from '../../access/policies.js';
import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { SUMMARISED, type Thread } from '../threads/summary.js';
import { THE_START } from './batches.js';
import { asPostMarks, postMarksSql, type PostMarks } from './post-marks.js';
import { watchSql } from './watching.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const LONGEST_WAIT_MS = 200;

export const clearanceForm = z.object({
  until: z.preprocess(
    (text) => (typeof text === 'string' ? new Date(text) : text),
    z.date('Choose one.').min(new Date(0), 'Choose one.').optional(),
  ),
});

/** What was in a member's sight before this counts as read, except for messages. */
export function readAllAt(member: Account): Date {
  return member.readAllAt ?? member.createdAt;
}

/** Whether this member has a mark that covers the post `p`. */
export function isMarkedReadSql(memberId: Prisma.Sql | number): Prisma.Sql {
  return sql`EXISTS (SELECT 1 FROM "ReadMark" mark WHERE mark."threadId" = p."threadId" AND mark."memberId" = ${memberId}
    AND mark."batch" = p."batch" AND mark."readAt" >= p."createdAt")`;
}

export type ShownPost = Pick<
  Prisma.PostModel,
  'id' | 'authorId' | 'createdAt' | 'held' | 'removalId' | 'batch' | 'revealedAt' | 'likeCount'
>;

/** How a member stands with a thread. */
export interface Following extends PostMarks {
  watch?: string;
  /** By batch. */
  marks: Map<string, Date>;
  /** Those that are unread, with the batch and date of their posts. One that is about a single post names it. */
  notifications: { id: number; batch: string; at: Date; postId: number }[];
}

/** One query, as each costs PostgreSQL a round trip. A conversation is watched unless it is muted. */
export async function followingOf(
  db: Reader,
  { member }: Viewer,
  thread: Thread,
  shown: ShownPost[] = [],
): Promise<Following> {
  if (!member) return { marks: new Map(), notifications: [], ...asPostMarks([]) };
  const rows = await db.$queryRaw<
    { kind: string; id: number; postId: number; text: string; at: Date }[]
  >`
    SELECT 'mark' AS "kind", 0 AS "id", 0 AS "postId", "batch" AS "text", "readAt" AS "at"
      FROM "ReadMark" WHERE "threadId" = ${thread.id} AND "memberId" = ${member.id}
    UNION ALL SELECT 'notification', n."id", CASE WHEN n."kind" IN ('reply', 'thread', 'message') THEN 0 ELSE p."id" END, p."batch", p."createdAt"
      FROM "Notification" n JOIN "Post" p ON p."id" = n."postId"
      WHERE n."memberId" = ${member.id} AND n."isRead" = FALSE AND p."threadId" = ${thread.id}
    UNION ALL SELECT 'watch', 0, 0, ${watchSql(member.id)}, t."lastPostAt" FROM "Thread" t WHERE t."id" = ${thread.id}
    UNION ALL SELECT "kind", 0, "postId", '', NULL FROM (${postMarksSql(member.id, shown)}) own`;
  const ofKind = (wanted: string) => rows.filter(({ kind }) => kind === wanted);
  const watch = ofKind('watch')[0]?.text;
  return {
    watch: thread.categoryId === null && watch !== 'muted' ? 'watching' : watch,
    ...asPostMarks(rows),
    marks: new Map(ofKind('mark').map(({ text, at }) => [text, at])),
    notifications: ofKind('notification').map(({ id, postId, text, at }) => ({
      id,
      postId,
      batch: text,
      at,
    })),
  };
}

/** Those of these posts that the member has not been shown before. */
export function unreadPosts(
  member: Account,
  thread: Thread,
  posts: ShownPost[],
  marks: Map<string, Date>,
): ShownPost[] {
  const floor = thread.categoryId === null ? -Infinity : readAllAt(member).getTime();
  const isNew = ({ authorId, batch, createdAt, revealedAt }: ShownPost) =>
    authorId !== member.id &&
    (revealedAt ?? createdAt).getTime() > floor &&
    createdAt.getTime() > (marks.get(batch)?.getTime() ?? -Infinity);
  return posts.filter(isPublic).filter(isNew);
}

/** Notes that these posts have been shown, which settles their notifications, and those of the replies before them. */
export async function noteReading(
  forum: Forum,
  { member }: Viewer,
  thread: Thread,
  shown: ShownPost[],
  following: Following,
): Promise<void> {
  if (!member) return;
  const posts = shown.filter(isPublic);
  // Most visits move no mark, and so write nothing.
  const marks = new Map(
    unreadPosts(member, thread, posts, following.marks).map(({ batch, createdAt }) => [
      batch,
      createdAt,
    ]),
  );
  const settled = following.notifications
    .filter(({ postId, batch, at }) =>
      posts.some((post) =>
        postId ? post.id === postId : post.batch === batch && post.createdAt >= at,
      ),
    )
    .map(({ id }) => id);
  if (marks.size + settled.length === 0) return;
  const statements = [...marks].map(
    ([
      batch,
      readAt,
    ]) => sql`INSERT INTO "ReadMark" ("threadId", "memberId", "batch", "readFrom", "readAt")
      VALUES (${thread.id}, ${member.id}, ${batch}, ${THE_START}, ${readAt})
      ON CONFLICT ("threadId", "memberId", "batch", "readFrom") DO UPDATE SET "readAt" = excluded."readAt"
      WHERE "ReadMark"."readAt" < excluded."readAt"`,
  );
  if (settled.length > 0)
    statements.push(sql`UPDATE "Notification" SET "isRead" = TRUE WHERE "id" IN (${settled})`);
  const stored = Promise.all(statements.map((statement) => forum.db.executeWithoutLock(statement)));
  await Promise.race([
    stored.catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
    sleep(LONGEST_WAIT_MS, undefined, { ref: false }),
  ]);
}

/** For a script, which says how far it has read. */
export async function noteReadingUpTo(
  forum: Forum,
  viewer: Viewer,
  { thread, createdAt }: { thread: Thread; createdAt: Date },
): Promise<void> {
  const posts = await forum.db.read.post.findMany({
    where: { threadId: thread.id, createdAt: { lte: createdAt }, ...PUBLIC_POST },
    select: { ...SUMMARISED, removalId: true, batch: true, revealedAt: true },
    orderBy: { createdAt: 'asc' },
  });
  await noteReading(forum, viewer, thread, posts, await followingOf(forum.db.read, viewer, thread));
}

/** No mark is touched, so an earlier `until` undoes it. */
export async function markAllRead(
  forum: Forum,
  viewer: Viewer,
  until = forum.now(),
): Promise<void> {
  const readAt = until < forum.now() ? until : forum.now();
  await forum.db.executeWithoutLock(
    sql`UPDATE "Member" SET "readAllAt" = ${readAt} WHERE "id" = ${memberOf(viewer).id}`,
  );
}
