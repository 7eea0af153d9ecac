import type { Message } from '../base/message.js';
import { pageOf } from '../models/paging/pages.js';
import { findPost } from '../models/posts/reading.js';
import type { Context } from '../web/context.js';
import { threadPath } from '../web/paths.js';
import { redirect, type ControllerResult } from '../web/results.js';

/** Sends the viewer to a post's place in its thread. */
export async function redirectToPost(
  { forum, viewer }: Context,
  postId: number,
  notice?: Message,
): Promise<ControllerResult> {
  const { thread, position } = await findPost(forum.db.read, viewer, postId);
  return redirect(
    `${threadPath(thread, pageOf(Math.min(position, thread.postCount)))}#post-${postId}`,
    notice,
  );
}
