import { z } from 'zod';
import { canReport } from '../../access/policies.js';
import { demandModerator, memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { moderatedPosts, ownMessages } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Prisma, Reader } from '../../db/database.js';
import { recorded, subjectOfPost } from '../audit/recording.js';
import { sliced, type Slice, type SliceQuery } from '../core/cursors.js';
import { reason } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import { consumeRateLimit } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { revealApproved } from '../following/batches.js';
import { AUTHOR } from '../members/authors.js';
import { withDetails, type WithDetails } from '../posts/details.js';
import { refuseIfChanged } from '../posts/edit-conflicts.js';
import { findPost, IN_THREAD, type PostInThread } from '../posts/reading.js';
import { changePosts } from '../posts/removal.js';
import { currentSite } from '../site/site.js';
import { findModeratedPost } from './finding.js';
import { couldModerate, staffViewers } from './staff.js';

export const reportForm = z.object({ reason });

export interface QueuedPost extends PostInThread {
  isForOthers?: boolean;
  reports: (Prisma.ReportModel & { reporter: Author | null })[];
}

export async function findReportablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canReport(viewer, post)) throw forbidden();
  return post;
}

export async function reportPost(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  { reason }: z.infer<typeof reportForm>,
): Promise<void> {
  const report = { postId, reason, reporterId: memberOf(viewer).id, open: true };
  await forum.db.write(async (tx) => {
    const { thread } = await findReportablePost(tx, viewer, postId);
    // Only a participant can open a conversation to the moderators, and only as far as they have it.
    await tx.post.updateMany({
      where: { threadId: thread.id, ...ownMessages(viewer) },
      data: { disclosed: true },
    });
    if (await tx.report.count({ where: report })) return;
    await consumeRateLimit(forum, tx, viewer, 'reporting');
    await tx.report.create({ data: { ...report, createdAt: forum.now() } });
    await recordEvent(forum, tx, viewer, { type: 'post.reported', postId, threadId: thread.id });
  });
}

/** Posts that are reported or held, oldest first. */
function queueOf(viewer: Viewer) {
  demandModerator(viewer, 'posts.moderate');
  const open = { open: true };
  return {
    where: {
      OR: [{ held: true, removalId: null }, { reports: { some: open } }],
      ...moderatedPosts(viewer),
    },
    orderBy: { id: 'asc' },
    include: {
      ...IN_THREAD,
      reports: { where: open, include: { reporter: AUTHOR }, orderBy: { id: 'asc' } },
    },
  } satisfies Prisma.PostFindManyArgs;
}

/** Nobody judges a report about their own post while another moderator could. */
async function isForOthers(
  forum: Forum,
  db: Reader,
  viewer: Viewer,
  { authorId, thread }: PostInThread,
): Promise<boolean> {
  if (authorId !== viewer.member?.id) return false;
  const site = await currentSite(forum, db);
  const others = (await staffViewers(forum, db, site)).filter(
    ({ member }) => member?.id !== authorId,
  );
  return others.some((other) => couldModerate(other, thread));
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
    for (const each of posts)
      each.isForOthers = await isForOthers(forum, forum.db.read, viewer, each);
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

export function dismissReports(forum: Forum, viewer: Viewer, postId: number): Promise<void> {
  return recorded(forum, viewer, async (tx, note) => {
    const post = await findModeratedPost(tx, viewer, postId);
    if (await isForOthers(forum, tx, viewer, post))
      throw forbidden(
        say('This is your own post, so another moderator must decide on its reports.'),
      );
    const { count } = await tx.report.updateMany({
      where: { postId, open: true },
      data: { open: false },
    });
    if (count > 0) await note('report.dismissed', subjectOfPost(post));
  });
}

export function approvePost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  seen?: string,
): Promise<void> {
  return recorded(forum, viewer, async (tx, note) => {
    const post = await findModeratedPost(tx, viewer, id);
    if (!post.held) return;
    refuseIfChanged(post, seen);
    await revealApproved(forum, tx, viewer, post);
    await changePosts(forum, tx, viewer, 'post.published', {
      where: { id },
      data: { held: false },
    });
    await note('post.approved', subjectOfPost(post));
  });
}
