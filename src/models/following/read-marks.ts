// Writes down what a member has been shown. A page after unread posts gets a mark of its own, which
// joins the one from the start once nothing unread lies before it.

import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { isPublic } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts, visiblePostsSql } from '../../access/visibility.js';
import type { Reader } from '../../db/database.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { SUMMARISED, type Thread } from '../threads/summary.js';
import { THE_START } from './batches.js';
import {
  followingOf,
  isUnreadSql,
  OUT_OF_ORDER,
  readAllAt,
  type Following,
  type Mark,
  type ShownPost,
} from './progress.js';

/** How long a page waits for its mark to be stored. It must appear even if nothing can be written. */
const LONGEST_WAIT_MS = 200;

const instant = z.preprocess(
  (text) => (typeof text === 'string' ? new Date(text) : text),
  z.date('Choose one.').min(THE_START, 'Choose one.').optional(),
);

/** An Undo gives `until`, and the button when its page was made. */
export const markAllReadForm = z.object({ until: instant, listedAt: instant });

/** The unread posts of a batch that a page does not show. */
interface Unshown {
  batch: string;
  firstAt: number | bigint | Date;
  /** How many are on earlier pages. */
  before: number | bigint;
}

const isAhead = ({ readFrom }: Mark) => readFrom > THE_START;

/** Most are found by their date, so that no long thread is read through. */
function unshownUpTo(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[],
  { marks, until }: { marks: Mark[]; until: Date },
): Promise<Unshown[]> {
  const since = Math.max(
    thread.categoryId === null ? 0 : readAllAt(memberOf(viewer)).getTime(),
    marks.find((mark) => mark.batch === '' && !isAhead(mark))?.readAt.getTime() ?? 0,
  );
  const unread = (which: Sql) => sql`
    SELECT p."id", p."batch", p."createdAt" FROM "Thread" t CROSS JOIN "Post" p
    WHERE t."id" = ${thread.id} AND p."threadId" = ${thread.id} AND ${which} AND ${isUnreadSql(viewer)} AND ${visiblePostsSql(viewer)}`;
  return db.$queryRaw`
    SELECT "batch", MIN("createdAt") AS "firstAt", COUNT(*) FILTER (WHERE "createdAt" < ${shown[0]?.createdAt ?? until}) AS "before"
    FROM (${unread(sql`p."createdAt" > ${new Date(since)} AND p."createdAt" <= ${until}`)} UNION ${unread(OUT_OF_ORDER)}) unread
    WHERE "id" NOT IN (${shown.map(({ id }) => id)}) GROUP BY "batch"`;
}

/** One for each batch in which something was read. */
function marksFor(shown: ShownPost[], unread: ShownPost[]): Mark[] {
  return [...new Map(unread.map(({ batch, createdAt }) => [batch, createdAt]))].map(
    ([batch, readAt]) => ({ batch, readFrom: shown[0]?.createdAt ?? readAt, readAt }),
  );
}

/** In this order, so that nothing is ever unread again in between. */
function markingSql(
  threadId: number,
  memberId: number,
  mark: Mark,
  { marks, unshown }: { marks: Mark[]; unshown: Unshown[] },
): Sql[] {
  const { batch } = mark;
  const firstUnreadAt = Number(unshown.find((each) => each.batch === batch)?.firstAt ?? Infinity);
  const isJoined = ({ readFrom }: Mark) => readFrom.getTime() <= firstUnreadAt;
  const joined = marks.filter((each) => each.batch === batch && isAhead(each) && isJoined(each));
  const store = (
    readFrom: Date,
    readAt: Date,
  ) => sql`INSERT INTO "ReadMark" ("threadId", "memberId", "batch", "readFrom", "readAt")
    VALUES (${threadId}, ${memberId}, ${batch}, ${readFrom}, ${readAt})
    ON CONFLICT ("threadId", "memberId", "batch", "readFrom") DO UPDATE SET "readAt" = excluded."readAt"
    WHERE "ReadMark"."readAt" < excluded."readAt"`;
  if (!isJoined(mark)) return [store(mark.readFrom, mark.readAt)];
  const readAt = new Date(Math.max(...[mark, ...joined].map((each) => each.readAt.getTime())));
  const dropJoined = sql`DELETE FROM "ReadMark" WHERE "threadId" = ${threadId} AND "memberId" = ${memberId}
    AND "batch" = ${batch} AND "readFrom" > ${THE_START} AND "readAt" <= ${readAt}`;
  return [store(THE_START, readAt), ...(joined.length > 0 ? [dropJoined] : [])];
}

/** A post's own notification, and a watcher's of any reply before it. */
function settledBy(posts: ShownPost[], { notifications }: Following): number[] {
  return notifications
    .filter(({ postId, batch, at }) =>
      posts.some((post) =>
        postId ? post.id === postId : post.batch === batch && post.createdAt >= at,
      ),
    )
    .map(({ id }) => id);
}

async function storeBriefly(forum: Forum, statements: Sql[]): Promise<void> {
  const store = async () => {
    for (const statement of statements) await forum.db.executeWithoutLock(statement);
  };
  await Promise.race([
    store().catch((error: unknown) => forum.log.warn({ err: error }, 'could not note a reading')),
    sleep(LONGEST_WAIT_MS, undefined, { ref: false }),
  ]);
}

/** Notes that these posts have been shown. Returns how many unread ones the member has skipped to reach them. */
export async function markRead(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[],
  following: Following,
): Promise<number> {
  const { member } = viewer;
  const posts = shown.filter(isPublic);
  const [first, last] = [posts[0], posts.at(-1)];
  if (!member || !first || !last) return 0;
  const { marks, unread } = following;
  const ahead = marks.filter(isAhead);
  // Most visits move no mark and skip nothing, and so neither ask nor write.
  const maySkip = ahead.length > 0 || (unread.length > 0 && first.id !== thread.firstPostId);
  const until = ahead.reduce((at, { readAt }) => (readAt > at ? readAt : at), last.createdAt);
  const unshown = maySkip
    ? await unshownUpTo(forum.db.read, viewer, thread, posts, { marks, until })
    : [];
  const statements = marksFor(posts, unread).flatMap((mark) =>
    markingSql(thread.id, member.id, mark, { marks, unshown }),
  );
  const settled = settledBy(posts, following);
  if (settled.length > 0)
    statements.push(sql`UPDATE "Notification" SET "isRead" = TRUE WHERE "id" IN (${settled})`);
  if (statements.length > 0) await storeBriefly(forum, statements);
  return unshown.reduce((sum, { before }) => sum + Number(before), 0);
}

/** For a post that was read by itself, as in a mail. */
export async function markPostRead(
  forum: Forum,
  viewer: Viewer,
  post: ShownPost & { thread: Thread },
): Promise<void> {
  const following = await followingOf(forum.db.read, viewer, post.thread, [post]);
  await markRead(forum, viewer, post.thread, [post], following);
}

/** For a script, which says how far it has read, and for a member who skips the earlier posts. */
export async function markReadUpTo(
  forum: Forum,
  viewer: Viewer,
  { thread, createdAt }: { thread: Thread; createdAt: Date },
): Promise<void> {
  const db = forum.db.read;
  const posts = await db.post.findMany({
    where: { threadId: thread.id, createdAt: { lte: createdAt }, ...visiblePosts(viewer) },
    select: { ...SUMMARISED, removalId: true, batch: true, revealedAt: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  });
  await markRead(forum, viewer, thread, posts, await followingOf(db, viewer, thread, posts));
}

/** No mark is touched, so an earlier `until` undoes it. What came after `listedAt` stays unread. */
export async function markAllRead(
  forum: Forum,
  viewer: Viewer,
  { until, listedAt = forum.now() }: z.infer<typeof markAllReadForm>,
): Promise<void> {
  const member = memberOf(viewer);
  // An older tab must not take back what a newer one has marked.
  const wanted = until?.getTime() ?? Math.max(listedAt.getTime(), readAllAt(member).getTime());
  const readAt = new Date(Math.min(wanted, forum.now().getTime()));
  await forum.db.executeWithoutLock(
    sql`UPDATE "Member" SET "readAllAt" = ${readAt} WHERE "id" = ${member.id}`,
  );
}
