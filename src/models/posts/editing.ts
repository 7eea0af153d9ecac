import type { z } from 'zod';
import { canEditPost, canEditTitle } from '../../access/policies.js';
import { can, type Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { forbidden } from '../../refusal.js';
import { about, record } from '../audit/recording.js';
import { blankOr, required } from '../fields.js';
import { spend } from '../rates.js';
import { retitle } from '../threads/moderating.js';
import { postForm, title } from './posting.js';
import { findPost, refuseIfChanged, type PostInThread } from './reading.js';
import { renderTyped } from './rendering.js';

export const editForm = postForm.extend({ title: title.optional(), seen: blankOr(required) });

export async function findEditablePost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  const post = await findPost(db, viewer, id);
  if (!canEditPost(viewer, post.thread, post)) throw forbidden();
  return post;
}

export async function editPost(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { body, title, seen }: z.infer<typeof editForm>,
): Promise<void> {
  const rendered = renderTyped(forum, body);
  await forum.db.write(async (tx) => {
    const post = await findEditablePost(tx, viewer, id);
    const isRetitled = title !== undefined && title !== post.thread.title;
    if (!isRetitled && body === post.body) return;
    refuseIfChanged(post, seen);
    if (!can(viewer, 'posts.moderate')) await spend(forum, tx, viewer, 'posting');
    if (isRetitled) {
      if (!canEditTitle(viewer, post.thread, post)) throw forbidden();
      await retitle(forum, tx, viewer, post.thread, title);
    }
    if (body === post.body) return;
    const editedAt = forum.now();
    await tx.revision.create({
      data: { postId: id, body: post.body, editorId: viewer.member?.id, editedAt },
    });
    await tx.post.update({ where: { id }, data: { ...rendered, editedAt } });
    if (post.authorId !== viewer.member?.id)
      await record(forum, tx, viewer, 'post.edited', about(post));
  });
}
