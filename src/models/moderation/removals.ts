import { can, demandModerator, type Author, type Viewer } from '../../access/viewer.js';
import { ignoringJobs, moderatedPosts, restorablePosts } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden, Refusal } from '../../base/refusal.js';
import type { Prisma } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { count, p, select, t } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { auditedWrite, subjectOfPost } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { AUTHOR, authorsById } from '../members/lookup.js';
import { paged, type Paged } from '../paging/pages.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';
import { reindexPosts } from '../search-index/entries.js';
import { findModeratedPost } from './finding.js';
import { restorePosts } from './restoring.js';
import { setSuspension, standingCleanUp } from './suspensions.js';

export interface Removal extends Prisma.RemovalModel {
  by: Author | null;
  spammer?: Author;
  /** The first of those that the viewer may see, and how many there are. */
  posts: PostInThread[];
  _count: { posts: number };
}

function undoableBy(viewer: Viewer): Prisma.RemovalWhereInput {
  if (!can(viewer, 'members.suspend')) demandModerator(viewer, 'posts.moderate');
  const ofPosts = { spammerId: null, posts: { some: moderatedPosts(viewer) } };
  return {
    OR: can(viewer, 'members.suspend') ? [ofPosts, { spammerId: { not: null } }] : [ofPosts],
  };
}

export async function listRemovals(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Removal>> {
  const where = undoableBy(viewer);
  const db = forum.db.read;
  return paged(await db.removal.count({ where }), page, async (window) => {
    const removals = await db.removal.findMany({
      where,
      orderBy: { id: 'desc' },
      include: { by: AUTHOR },
      ...window,
    });
    // Prisma's count of a relation would go through every post of the forum.
    const seen = await db.rows(select({
      removalId: p.removalId,
      total: count(),
      firstId: sql<number>`MIN(${p.id})`,
    })`
      FROM ${p} CROSS JOIN ${t} WHERE ${isIn(
        p.removalId,
        removals.map(({ id }) => id),
      )} AND ${t.id} = ${p.threadId}
        AND ${postMatches(moderatedPosts(viewer))} GROUP BY ${p.removalId}`);
    const firsts = await db.post.findMany({
      where: { id: { in: seen.map(({ firstId }) => firstId) } },
      include: IN_THREAD,
    });
    const spammers = await authorsById(
      db,
      removals.flatMap(({ spammerId }) => spammerId ?? []),
    );
    return removals.map((removal) => ({
      ...removal,
      spammer: spammers.get(removal.spammerId ?? 0),
      posts: firsts.filter(({ removalId }) => removalId === removal.id),
      _count: { posts: seen.find(({ removalId }) => removalId === removal.id)?.total ?? 0 },
    }));
  });
}

/** Brings back what one act removed, and not what had been removed before it. What is out of the viewer's sight stays, for others to undo. */
export async function undoRemoval(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  await auditedWrite(forum, viewer, async (tx, audit) => {
    const removal = await tx.removal.findFirst({
      where: { id, ...undoableBy(ignoringJobs(viewer)) },
    });
    if (!removal)
      throw new Refusal(404, say('That has been undone already, or you may not undo it.'));
    const { spammerId, priorSuspendedUntil, priorSuspensionReason } = removal;
    const endsSuspension = spammerId && (await standingCleanUp(tx, spammerId)) === id;
    const which = spammerId ? restorablePosts(viewer) : moderatedPosts(ignoringJobs(viewer));
    const act = { removalId: id, isUndo: true, isCleanUp: spammerId !== null };
    const firstId = await restorePosts(forum, tx, viewer, act, which);
    if (spammerId)
      await tx.removal.updateMany({ where: { id }, data: { spammerId: null, spamAuthorId: null } });
    if (endsSuspension)
      await setSuspension(forum, tx, viewer, spammerId, priorSuspendedUntil, priorSuspensionReason);
    const first = !spammerId && (await tx.post.findUnique({ where: { id: firstId ?? 0 } }));
    const subject = first ? subjectOfPost(first) : { memberId: spammerId };
    await audit('removal.undone', subject);
  });
}

export function restorePost(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const post = await findModeratedPost(tx, viewer, id);
    if (post.removalId === null) return;
    // Whoever could not have cleaned up after a spammer cannot overrule that.
    if (
      !can(viewer, 'posts.moderate') &&
      (await tx.removal.count({ where: { id: post.removalId, spammerId: { not: null } } }))
    )
      throw forbidden(
        say('This went with a spammer’s clean-up, which only the forum’s own moderators can undo.'),
      );
    await restorePosts(forum, tx, viewer, { removalId: post.removalId }, { id });
    await audit('post.restored', subjectOfPost(post));
  });
}

/** It was removed by an edit, so this is one too. */
export function restorePoll(forum: Forum, viewer: Viewer, postId: number): Promise<void> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const post = await findModeratedPost(tx, viewer, postId);
    const restored = await tx.poll.updateMany({
      where: { postId, isRemoved: true },
      data: { isRemoved: false },
    });
    if (restored.count === 0) return;
    const editedAt = forum.now();
    await tx.revision.create({
      data: { postId, body: post.body, editorId: viewer.member?.id, editedAt },
    });
    await tx.post.update({ where: { id: postId }, data: { editedAt } });
    await reindexPosts(tx, { id: postId });
    await audit('post.edited', subjectOfPost(post));
    await recordEvent(forum, tx, viewer, { type: 'post.edited', postId, threadId: post.threadId });
  });
}
