// What members and guests tell the moderators about a post.

import { z } from 'zod';
import { canReport, isPublic } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { ownMessages } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden, Refusal } from '../../base/refusal.js';
import { LIMITS, NEWCOMERS } from '../../config/limits.js';
import type { Reader, Transaction } from '../../db/database.js';
import { blankOr, email, line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { consumeRateLimit } from '../rate-limits.js';
import { recordEvent } from '../events/events.js';
import { accountById } from '../members/lookup.js';
import { isNewcomer } from '../members/newcomers.js';
import { holdPost } from '../posts/holding.js';
import { findPost, type PostInThread } from '../posts/reading.js';
import { currentSite, settingsIn } from '../site/site.js';
import { refuseBlockedAddress } from '../spam/blocks.js';
import { heldFor } from '../spam/holds.js';

export const REPORT_KINDS = {
  spam: 'Spam or advertising',
  abuse: 'Abuse or harassment',
  illegal: 'Illegal content',
  misplaced: 'Off topic, or in the wrong place',
  other: 'Something else',
};

const KINDS = Object.keys(REPORT_KINDS) as (keyof typeof REPORT_KINDS)[];

export const reportForm = z
  .object({
    kind: z.enum(KINDS, 'Choose one.').default('other'),
    reason: line({ ...LIMITS.reason, min: 0 })
      .default('')
      .describe('In your own words. Needed for `illegal` and `other`.'),
    email: blankOr(email).describe('Where moderators can reply to a guest.'),
  })
  .refine(({ kind, reason }) => reason !== '' || !['illegal', 'other'].includes(kind), {
    path: ['reason'],
    error: 'Please say what is wrong.',
  });

export async function findReportablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canReport(viewer, post)) throw forbidden();
  return post;
}

async function limitGuest(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  postId: number,
): Promise<void> {
  refuseBlockedAddress(await settingsIn(tx), viewer);
  await consumeRateLimit(forum, tx, viewer, 'reportingAsGuest');
  if (
    (await tx.report.count({ where: { postId, open: true, guestEmail: { not: null } } })) >=
    LIMITS.guestReports
  )
    throw new Refusal(
      429,
      say('Many have reported this post already, and a moderator will look at it.'),
    );
}

/** Someone whose report of this post was dismissed does not count again. */
async function hideIfReportedEnough(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  post: PostInThread,
): Promise<void> {
  const site = await currentSite(forum, tx);
  if (!site.settings.hideReported || !isPublic(post) || post.thread.categoryId === null) return;
  const author = await accountById(tx, post.authorId ?? 0);
  if (!author || !isNewcomer(forum, site, author)) return;

  const reporters = await tx.member.findMany({
    where: {
      reports: { some: { postId: post.id, open: true }, none: { postId: post.id, open: false } },
    },
    select: { id: true, newcomerUntil: true },
  });
  if (
    reporters.filter((member) => !isNewcomer(forum, site, member)).length >= NEWCOMERS.reportsToHide
  )
    await holdPost(forum, tx, viewer, post, heldFor('reports'));
}

export function reportPost(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  { kind, reason, email = '' }: z.infer<typeof reportForm>,
): Promise<void> {
  const { member } = viewer;
  const report = {
    postId,
    kind,
    reason,
    open: true,
    ...(member ? { reporterId: member.id } : { guestEmail: email }),
  };
  return forum.db.write(async (tx) => {
    const post = await findReportablePost(tx, viewer, postId);
    const { threadId } = post;
    // Only a participant can open a conversation to the moderators, and only as far as they have it.
    await tx.post.updateMany({
      where: { threadId, ...ownMessages(viewer) },
      data: { disclosed: true },
    });
    if (await tx.report.count({ where: report })) return;

    await (member
      ? consumeRateLimit(forum, tx, viewer, 'reporting')
      : limitGuest(forum, tx, viewer, postId));
    await tx.report.create({ data: { ...report, createdAt: forum.now() } });
    await recordEvent(forum, tx, viewer, { type: 'post.reported', postId, threadId });
    await hideIfReportedEnough(forum, tx, viewer, post);
  });
}
