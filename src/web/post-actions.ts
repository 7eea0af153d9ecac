import {
  canChooseAnswer,
  canEditPost,
  canLike,
  canModeratePost,
  canRemovePost,
  canReport,
  canSeeHistory,
} from '../access/policies.js';
import type { Viewer } from '../access/viewer.js';
import type { Post, WithFilesAndLikes } from '../models/posts/reading.js';
import type { Thread } from '../models/threads/summary.js';

/** All that a post's HTML shows of its viewer, so that members who may do the same share one copy of it. */
export function actionsOn(
  viewer: Viewer,
  thread: Thread,
  post: WithFilesAndLikes<Post>,
  mayReply: boolean,
): string[] {
  if (!viewer.member) return [];
  const moderates = canModeratePost(viewer, thread, post);
  return [
    canLike(viewer, post) && (post.isLiked ? 'unlike' : 'like'),
    mayReply && !post.removalId && 'quote',
    canChooseAnswer(viewer, thread, post) && (post.id === thread.answerId ? 'unmark' : 'mark'),
    moderates && (post.removalId ? 'restore' : post.held && 'approve'),
    canEditPost(viewer, thread, post) && 'edit',
    post.editedAt && canSeeHistory(viewer, thread, post) && 'history',
    canRemovePost(viewer, thread, post) && 'delete',
    canReport(viewer, post) && 'report',
  ].filter((action) => typeof action === 'string');
}
