// Writes down what a member has been shown. A page after unread posts gets a mark of its own, which
// joins the one from the start once nothing unread lies before it.

import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import { insert, onConflict, update } from '../../db/rows.js';
import { count, m, p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';
import { THE_START } from './batches.js';
import type { Following, Mark, ShownPost } from './progress.js';
import { readAllAt, unreadPostsOf } from './unread-posts.js';

const instant = z.preprocess(
  (text) => (typeof text === 'string' ? new Date(text) : text),
  z.date('Choose one.').min(THE_START, 'Choose one.').optional(),
);

/** An Undo gives `until`, and the button when its page was made. */
export const markAllReadForm = z.object({ until: instant, listedAt: instant });

/** The unread posts of a batch that a page does not show. */
interface Unshown {
  batch: string;
  firstAt: number | Date;
  /** How many are on earlier pages. */
  before: number;
}

const isAhead = ({ readFrom }: Mark) => readFrom > THE_START;

function unshownUpTo(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  shown: ShownPost[],
  until: Date,
): Promise<Unshown[]> {
  const { join, readAt, after, outOfOrder } = unreadPostsOf(viewer);
  const recent = after(sql`(SELECT ${readAt} FROM ${t} ${join} WHERE ${t.id} = ${thread.id})`);
  const posts = (which: Sql) =>
    select(
      pick(p, 'id', 'batch', 'createdAt'),
    )`FROM ${t} CROSS JOIN ${p} WHERE ${t.id} = ${thread.id} AND ${which}`;
  const u = posts(sql`${recent} AND ${p.createdAt} <= ${until}`)
    .append`UNION ${posts(outOfOrder)}`.as('u');
  const ids = shown.map(({ id }) => id);
  return db.rows(
    select(pick(u, 'batch'), {
      firstAt: sql<number | Date>`MIN(${u.createdAt})`,
      before: count(sql`${u.createdAt} < ${shown[0]?.createdAt ?? until}`),
    })`FROM ${u} WHERE NOT ${isIn(u.id, ids)} GROUP BY ${u.batch}`,
  );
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
  const [r, { batch }] = [table('ReadMark'), mark];
  const firstUnreadAt = Number(unshown.find((each) => each.batch === batch)?.firstAt ?? Infinity);
  const isJoined = ({ readFrom }: Mark) => readFrom.getTime() <= firstUnreadAt;
  const joined = marks.filter((each) => each.batch === batch && isAhead(each) && isJoined(each));
  const store = (readFrom: Date, readAt: Date) =>
    sql`${insert(r, [{ threadId, memberId, batch, readFrom, readAt }])}
      ${onConflict(r, ['threadId', 'memberId', 'batch', 'readFrom'], () => ({ readAt }))} WHERE ${r.readAt} < ${readAt}`;
  if (!isJoined(mark)) return [store(mark.readFrom, mark.readAt)];
  const readAt = new Date(Math.max(...[mark, ...joined].map((each) => each.readAt.getTime())));
  const dropJoined = sql`DELETE FROM ${r} WHERE ${r.threadId} = ${threadId} AND ${r.memberId} = ${memberId}
    AND ${r.batch} = ${batch} AND ${r.readFrom} > ${THE_START} AND ${r.readAt} <= ${readAt}`;
  return [store(THE_START, readAt), ...(joined.length > 0 ? [dropJoined] : [])];
}

/** What marks these public posts as read, and how many unread ones the member has skipped to reach them. */
export async function readMarksFor(
  { db }: Forum,
  viewer: Viewer,
  thread: Thread,
  posts: ShownPost[],
  { marks, unread }: Following,
): Promise<{ statements: Sql[]; skipped: number }> {
  const { member } = viewer;
  const [first, last] = [posts[0], posts.at(-1)];
  if (!member || !first || !last) return { statements: [], skipped: 0 };
  const ahead = marks.filter(isAhead);
  // Most visits move no mark and skip nothing, and so neither ask nor write.
  const maySkip = ahead.length > 0 || (unread.length > 0 && first.id !== thread.firstPostId);
  const until = ahead.reduce((at, { readAt }) => (readAt > at ? readAt : at), last.createdAt);
  const unshown = maySkip ? await unshownUpTo(db.read, viewer, thread, posts, until) : [];
  return {
    statements: marksFor(posts, unread).flatMap((mark) =>
      markingSql(thread.id, member.id, mark, { marks, unshown }),
    ),
    skipped: unshown.reduce((sum, { before }) => sum + before, 0),
  };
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
    sql`${update(m, { readAllAt: readAt })} WHERE ${m.id} = ${member.id}`,
  );
}
