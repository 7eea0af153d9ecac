import type { z } from 'zod';
import { canEditPost, canEditTitle } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { forbidden } from '../../refusal.js';
import { postForm, title } from './posting.js';
import { findPost, type PostInThread } from './reading.js';
import { render } from './rendering.js';

export const editForm = postForm.extend({ title: title.optional() });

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
  { body, title }: z.infer<typeof editForm>,
): Promise<void> {
  const rendered = render(forum, body);
  await forum.db.write(async (tx) => {
    const post = await findEditablePost(tx, viewer, id);
    if (title !== undefined && title !== post.thread.title) {
      if (!canEditTitle(viewer, post.thread, post)) throw forbidden();
      await tx.thread.update({ where: { id: post.threadId }, data: { title } });
    }
    if (body !== post.body)
      await tx.post.update({ where: { id }, data: { ...rendered, editedAt: forum.now() } });
  });
}
