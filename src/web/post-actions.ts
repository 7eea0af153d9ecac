import {
  canChooseAnswer,
  canEditPost,
  canLike,
  canModeratePost,
  canRemovePost,
  canReport,
  canSeeHistory,
  isPublic,
} from '../access/policies.js';
import type { Viewer } from '../access/viewer.js';
import type { Prisma } from '../db/database.js';
import type { PostMarks } from '../models/following/post-marks.js';
import type { Thread } from '../models/threads/summary.js';

/** The buttons and links that a member gets under a post. */
export function actionsOn(
  viewer: Viewer,
  thread: Thread,
  post: Pick<
    Prisma.PostModel,
    'id' | 'authorId' | 'position' | 'held' | 'removalId' | 'disclosed' | 'isKept' | 'editedAt'
  >,
  { mayReply, marks }: { mayReply: boolean; marks: PostMarks },
): string[] {
  const moderates = canModeratePost(viewer, thread, post);
  return [
    canLike(viewer, post) && (marks.liked.has(post.id) ? 'unlike' : 'like'),
    mayReply && isPublic(post) && 'reply',
    mayReply && !post.removalId && 'quote',
    marks.bookmarked.has(post.id) ? 'unbookmark' : 'bookmark',
    canChooseAnswer(viewer, thread, post) && (post.id === thread.answerId ? 'unmark' : 'mark'),
    moderates && (post.removalId ? 'restore' : post.held && 'approve'),
    canEditPost(viewer, thread, post) && 'edit',
    post.editedAt && canSeeHistory(viewer, thread, post) && 'history',
    canRemovePost(viewer, thread, post) && 'delete',
    canReport(viewer, post) && 'report',
  ].filter((action) => typeof action === 'string');
}
