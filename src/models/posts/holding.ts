// Posts that wait for a moderator.

import { isPublic } from '../../access/policies.js';
import { memberOf, moderates, type Viewer } from '../../access/viewer.js';
import type { Reader, Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import { recordHiding, startReadBatch } from '../following/batches.js';
import type { Forum } from '../forum.js';
import { publicPostsBy } from '../members/newcomers.js';
import type { Site } from '../site/site.js';
import { heldFor } from '../spam/holds.js';
import type { Screening } from '../spam/screening.js';
import type { Thread } from '../threads/summary.js';
import type { Post } from './details.js';
import { changePost } from './changing.js';

/** Whether the owner has a member's first posts approved, and this member's have not been yet. */
export async function needsApproval(
  db: Reader,
  { settings: { heldPosts } }: Site,
  viewer: Viewer,
): Promise<boolean> {
  if (heldPosts === 0 || moderates(viewer, 'posts.moderate')) return false;
  const where = publicPostsBy(memberOf(viewer).id);
  return (await db.post.count({ where, take: heldPosts })) < heldPosts;
}

/** Why a new post must wait, or empty. No moderator reads a conversation, so a message never does. */
export async function reasonToHold(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  screening: Screening,
): Promise<string> {
  if (thread.categoryId === null) return '';
  return (
    screening.heldFor ||
    ((await needsApproval(db, screening.site, viewer)) ? heldFor('approval') : '')
  );
}

/** Takes a post back out of sight, or gives a new reason for one that waits already. */
export async function holdPost(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  post: Post,
  reason: string,
): Promise<void> {
  const { id } = post;
  if (!isPublic(post)) return updateRow(tx, 'Post', id, { held: true, heldFor: reason });
  await recordHiding(forum, tx, { id });
  await changePost(forum, tx, viewer, 'post.held', {
    where: { id },
    data: { held: true, heldFor: reason },
  });
  await startReadBatch(tx, [id], `hold${id}`);
}
