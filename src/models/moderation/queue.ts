import { can, demandModerator, moderates, type Author, type Viewer } from '../../access/viewer.js';
import { decidablePosts } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { matches, postMatches } from '../../db/filters.js';
import { update } from '../../db/rows.js';
import { count, m, p, select, t, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { sliced, type Slice, type SliceQuery } from '../paging/cursors.js';
import { paged, type Paged } from '../paging/pages.js';
import { withDetails, type WithDetails } from '../posts/details.js';
import { openingsAmong } from '../posts/openings.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';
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

/** Enough to tell an old hand from a newcomer. */
const COUNTED_POSTS = 200;

/** To follow FROM. It is IN_QUEUE as a union, each half of which has an index. */
function queueOf(viewer: Viewer): Sql {
  const report = table('Report');
  return sql`${p} CROSS JOIN ${t} WHERE ${t.id} = ${p.threadId} AND ${postMatches(decidablePosts(viewer))} AND ${p.id} IN (
    SELECT ${p.id} FROM ${p} WHERE ${matches(p, HELD)} UNION SELECT ${report.postId} FROM ${report} WHERE ${report.open} = TRUE)`;
}

/** Posts that are reported or held, oldest first. */
async function queuedPosts(
  db: Reader,
  viewer: Viewer,
  { after = 0, skip = 0, take }: { after?: number; skip?: number; take: number },
): Promise<QueuedPost[]> {
  const rows = await db.rows(
    select({
      id: p.id,
    })`FROM ${queueOf(viewer)} AND ${p.id} + 0 > ${after} ORDER BY ${p.id} LIMIT ${take} OFFSET ${skip}`,
  );
  return db.post.findMany({
    where: { id: { in: rows.map(({ id }) => id) } },
    orderBy: { id: 'asc' },
    include: {
      ...IN_THREAD,
      reports: { where: open, include: { reporter: AUTHOR }, orderBy: { id: 'asc' } },
    },
  });
}

/** Nobody judges a report about their own post while another moderator could. */
function othersCouldJudge(
  staff: Viewer[],
  viewer: Viewer,
  { authorId, thread }: PostInThread,
): boolean {
  return (
    authorId === viewer.member?.id &&
    staff.some((other) => other.member?.id !== authorId && couldModerate(other, thread))
  );
}

export async function isForOthers(
  forum: Forum,
  db: Reader,
  viewer: Viewer,
  post: PostInThread,
): Promise<boolean> {
  return othersCouldJudge(await staffViewers(forum, db), viewer, post);
}

export async function listQueue(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<QueuedPost>> {
  demandModerator(viewer, 'posts.moderate');
  const db = forum.db.read;
  const [all] = await db.rows(select({ posts: count() })`FROM ${queueOf(viewer)}`);
  return paged(all?.posts ?? 0, page, async (window) => {
    const posts = await queuedPosts(db, viewer, window);
    const authorIds = posts.flatMap(({ authorId }) => authorId ?? []);
    const records = await recordsOf(forum, viewer, authorIds, COUNTED_POSTS);
    const openings = await openingsAmong(
      db,
      posts.map(({ id }) => id),
    );
    const staff = await staffViewers(forum, db);
    for (const each of posts) {
      each.isForOthers = othersCouldJudge(staff, viewer, each);
      each.beginsThread = openings.has(each.id);
      each.leavesTitle = openings.get(each.id);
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
  demandModerator(viewer, 'posts.moderate');
  const after = query.after?.id;
  return sliced(
    query,
    async (take) =>
      withDetails(forum, viewer, await queuedPosts(forum.db.read, viewer, { after, take })),
    ({ id }) => ({ id }),
  );
}

/** The posts and applicants that wait for this viewer, for the header. It counts to 100 of each. */
export async function countWaiting({ db }: Forum, viewer: Viewer): Promise<number> {
  const upTo100 = async (rows: Sql) =>
    (await db.read.rows(select({ one: sql`1` })`FROM ${rows} LIMIT 100`)).length;
  return (
    (moderates(viewer, 'posts.moderate') ? await upTo100(queueOf(viewer)) : 0) +
    (can(viewer, 'members.approve') ? await upTo100(sql`${m} WHERE ${m.pending}`) : 0)
  );
}

/** Having looked, they are mailed again when more arrives. */
export async function noteQueueSeen({ db }: Forum, { member }: Viewer): Promise<void> {
  if (member?.queueMailedAt)
    await db.executeWithoutLock(
      sql`${update(m, { queueMailedAt: null })} WHERE ${m.id} = ${member.id}`,
    );
}
