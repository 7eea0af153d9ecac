// A moderator's action starts with one of these, which refuse a category moderator outside their categories.

import { demandModerator, type Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import { findPost, type PostInThread } from '../posts/reading.js';
import { findForumThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';

export async function findModeratedThread(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<Thread & { categoryId: number }> {
  demandModerator(viewer, 'threads.moderate');
  const thread = await findForumThread(db, viewer, id);
  demandModerator(viewer, 'threads.moderate', thread);
  return thread;
}

export async function findModeratedPost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<PostInThread> {
  demandModerator(viewer, 'posts.moderate');
  const post = await findPost(db, viewer, id);
  demandModerator(viewer, 'posts.moderate', post.thread);
  return post;
}
