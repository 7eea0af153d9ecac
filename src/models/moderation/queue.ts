import { can, demandModerator, moderates, type Author, type Viewer } from '../../access/viewer.js';
import { decidablePosts } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { matches, postMatches } from '../../db/filters.js';
import { update } from '../../db/rows.js';
import { m, p, select, t, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { sliced, type Slice, type SliceQuery } from '../paging/cursors.js';
import { paged, type Paged } from '../paging/pages.js';
import { withDetails, type WithDetails } from '../posts/details.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';
import { beginsThread, leavesTitle } from '../posts/removal.js';
import { recordsOf, type MemberRecord } from './records.js';
import { couldModerate, staffViewers } from './staff.js';

export interface QueuedPost extends PostInThread {
  isForOthers?: boolean;
  beginsThread?: boolean;
  leavesTitle?: boolean;
  record?: MemberRecord;
  reports: (Prisma.ReportModel & { reporter: Author | null })[];
}

const open = { open: true };

const HELD = { held: true, removalId: null };

export const IN_QUEUE = { OR: [HELD, { reports: { some: open } }] };

/** Posts that are reported or held, oldest first. */
function queueOf(viewer: Viewer) {
  demandModerator(viewer, 'posts.moderate');
  return {
    where: { ...IN_QUEUE, ...decidablePosts(viewer) },
    orderBy: { id: 'asc' },
    include: {
      ...IN_THREAD,
      reports: { where: open, include: { reporter: AUTHOR }, orderBy: { id: 'asc' } },
    },
  } satisfies Prisma.PostFindManyArgs;
}

/** Nobody judges a report about their own post while another moderator could. */
export async function isForOthers(
  forum: Forum,
  db: Reader,
  viewer: Viewer,
  { authorId, thread }: PostInThread,
): Promise<boolean> {
  if (authorId !== viewer.member?.id) return false;
  const staff = await staffViewers(forum, db);
  return staff.some((other) => other.member?.id !== authorId && couldModerate(other, thread));
}

export async function listQueue(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<QueuedPost>> {
  const { post } = forum.db.read;
  const queue = queueOf(viewer);
  return paged(await post.count({ where: queue.where }), page, async (window) => {
    const posts: QueuedPost[] = await post.findMany({ ...queue, ...window });
    const records = await recordsOf(
      forum,
      viewer,
      posts.flatMap(({ authorId }) => authorId ?? []),
    );
    for (const each of posts) {
      each.isForOthers = await isForOthers(forum, forum.db.read, viewer, each);
      each.beginsThread = await beginsThread(forum.db.read, each);
      each.leavesTitle = each.beginsThread && (await leavesTitle(forum.db.read, each));
      each.record = records.get(each.authorId ?? 0);
    }
    return withDetails(forum, viewer, posts);
  });
}

export function sliceQueue(
  forum: Forum,
  viewer: Viewer,
  query: SliceQuery,
): Promise<Slice<WithDetails<QueuedPost>>> {
  const queue = queueOf(viewer);
  const where = { ...queue.where, id: { gt: query.after?.id } };
  return sliced(
    query,
    async (take) =>
      withDetails(forum, viewer, await forum.db.read.post.findMany({ ...queue, where, take })),
    ({ id }) => ({ id }),
  );
}

/** The posts and applicants that wait for this viewer, for the header. It counts to 100 of each. */
export async function countWaiting({ db }: Forum, viewer: Viewer): Promise<number> {
  const report = table('Report');
  // IN_QUEUE as a union, each half of which has an index.
  const posts = sql`${p} CROSS JOIN ${t} WHERE ${t.id} = ${p.threadId} AND ${postMatches(decidablePosts(viewer))} AND ${p.id} IN (
    SELECT ${p.id} FROM ${p} WHERE ${matches(p, HELD)} UNION SELECT ${report.postId} FROM ${report} WHERE ${report.open} = TRUE)`;
  const count = async (rows: Sql) =>
    (await db.read.rows(select({ one: sql`1` })`FROM ${rows} LIMIT 100`)).length;
  return (
    (moderates(viewer, 'posts.moderate') ? await count(posts) : 0) +
    (can(viewer, 'members.approve') ? await count(sql`${m} WHERE ${m.pending}`) : 0)
  );
}

/** Having looked, they are mailed again when more arrives. */
export async function noteQueueSeen({ db }: Forum, { member }: Viewer): Promise<void> {
  if (member?.queueMailedAt)
    await db.executeWithoutLock(
      sql`${update(m, { queueMailedAt: null })} WHERE ${m.id} = ${member.id}`,
    );
}
