import type { z } from 'zod';
import { canEditPost, canEditTitle } from '../../access/policies.js';
import { can, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { detach } from '../attachments/deletion.js';
import { attach } from '../attachments/storing.js';
import { recordAudit, subjectOfPost } from '../audit/recording.js';
import { blankOr, id, many, required } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimit } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { reindexPosts } from '../search-index/entries.js';
import { relabel } from '../threads/labels.js';
import { tags } from '../threads/tags.js';
import { refuseIfChanged } from './edit-conflicts.js';
import { postForm, title } from './posting.js';
import { findPost, type PostInThread } from './reading.js';
import { renderTyped } from './rendering.js';

export const editForm = postForm.extend({
  title: title.optional(),
  tags,
  removedAttachmentIds: many(id()).optional(),
  seen: blankOr(required),
});

export async function findEditablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canEditPost(viewer, post.thread, post))
    throw forbidden(post.thread.locked ? say('This thread is locked.') : undefined);
  return post;
}

export async function editPost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  {
    body,
    title,
    tags,
    seen,
    attachmentIds = [],
    removedAttachmentIds = [],
  }: z.infer<typeof editForm>,
): Promise<void> {
  const rendered = await renderTyped(forum, body);
  await forum.db.write(async (tx) => {
    const post = await findEditablePost(tx, viewer, id);
    const { thread } = post;
    const isRelabelled =
      (title ?? thread.title) !== thread.title || (tags?.join(' ') ?? thread.tags) !== thread.tags;
    const isRewritten =
      body !== post.body || attachmentIds.length + removedAttachmentIds.length > 0;
    if (!isRelabelled && !isRewritten) return;
    refuseIfChanged(post, seen);
    if (!can(viewer, 'posts.moderate')) await consumeRateLimit(forum, tx, viewer, 'posting');
    if (isRelabelled) {
      if (!canEditTitle(viewer, thread, post)) throw forbidden();
      await relabel(forum, tx, viewer, thread, { title, tags });
    }
    if (!isRewritten) return;
    const editedAt = forum.now();
    await tx.revision.create({
      data: { postId: id, body: post.body, editorId: viewer.member?.id, editedAt },
    });
    await tx.post.update({ where: { id }, data: { ...rendered, editedAt } });
    await detach(tx, viewer, post, removedAttachmentIds);
    await attach(tx, viewer, id, attachmentIds);
    await reindexPosts(tx, { id });
    if (post.authorId !== viewer.member?.id)
      await recordAudit(forum, tx, viewer, 'post.edited', subjectOfPost(post));
    await recordEvent(forum, tx, viewer, { type: 'post.edited', postId: id, threadId: thread.id });
  });
}
