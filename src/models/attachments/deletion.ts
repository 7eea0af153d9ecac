import { canEditPost } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { ownConversations } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden, notFound } from '../../base/refusal.js';
import type { Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { reindexPosts } from '../search-index/entries.js';

export const KEPT = say(
  'A file stays for the moderators while its post is reported, or when you may not edit that post.',
);

/**
 * Which of a member's own files they may delete. Those of a post that they deleted themselves are
 * among them, or their room could never be had back.
 */
export async function deletableIds(db: Reader, viewer: Viewer, ids: number[]): Promise<number[]> {
  const memberId = memberOf(viewer).id;
  const unreported = {
    reports: { none: { open: true } },
    OR: [{ removalId: null }, { removal: { byId: memberId } }],
    thread: { OR: [{ categoryId: { in: viewer.categories.read } }, ownConversations(viewer)] },
  };
  const files = await db.attachment.findMany({
    where: { id: { in: ids }, memberId, OR: [{ postId: null }, { post: unreported }] },
    select: { id: true, post: { include: { thread: true } } },
  });
  return files
    .filter(({ post }) => !post || canEditPost(viewer, post.thread, post))
    .map(({ id }) => id);
}

/** All or none. */
export function deleteAttachments(forum: Forum, viewer: Viewer, ids: number[]): Promise<void> {
  return forum.db.write(async (tx) => {
    const where = { id: { in: ids }, memberId: memberOf(viewer).id };
    const files = await tx.attachment.findMany({ where, select: { postId: true } });
    if (files.length === 0) throw notFound();
    if ((await deletableIds(tx, viewer, ids)).length < files.length) throw forbidden(KEPT);
    await tx.attachment.deleteMany({ where });
    await reindexPosts(tx, { id: { in: files.flatMap(({ postId }) => postId ?? []) } });
  });
}

/** For an edit, which the viewer is known to be allowed. */
export async function detach(
  tx: Transaction,
  viewer: Viewer,
  post: { id: number; authorId: number | null },
  ids: number[],
): Promise<void> {
  const where = { postId: post.id, id: { in: ids } };
  const count = await tx.attachment.count({ where });
  if (
    count > 0 &&
    post.authorId === viewer.member?.id &&
    (await deletableIds(tx, viewer, ids)).length < count
  )
    throw forbidden(KEPT);
  await tx.attachment.deleteMany({ where });
}
