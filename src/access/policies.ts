import { can, type Viewer } from './viewer.js';

// Who may do what. Models refuse by these functions, and templates show buttons by them.

interface Thread {
  categoryId: number;
  authorId: number | null;
  locked: boolean;
  state: string;
}

interface Post {
  authorId: number | null;
  position: number;
  removalId: number | null;
}

const wrote = (viewer: Viewer, { authorId }: Thread | Post): boolean =>
  viewer.member?.id === authorId;

const isOpenTo = (viewer: Viewer, thread: Thread): boolean =>
  !thread.locked || can(viewer, 'threads.moderate');

/** In the given category, or in any. */
export function canStartThread(viewer: Viewer, categoryId?: number): boolean {
  const { start } = viewer.categories;
  return (
    can(viewer, 'posts.write') &&
    (categoryId === undefined ? start.length > 0 : start.includes(categoryId))
  );
}

export function canReply(viewer: Viewer, thread: Thread): boolean {
  return (
    can(viewer, 'posts.write') &&
    viewer.categories.reply.includes(thread.categoryId) &&
    thread.state === 'visible' &&
    isOpenTo(viewer, thread)
  );
}

export function canEditPost(viewer: Viewer, thread: Thread, post: Post): boolean {
  if (can(viewer, 'posts.moderate')) return true;
  return can(viewer, 'posts.write') && wrote(viewer, post) && isOpenTo(viewer, thread);
}

export function canRemovePost(viewer: Viewer, thread: Thread, post: Post): boolean {
  return post.removalId === null && canEditPost(viewer, thread, post);
}

/** A title is edited together with the opening post. */
export function canEditTitle(viewer: Viewer, thread: Thread, post: Post): boolean {
  return post.position <= 1 && (wrote(viewer, thread) || can(viewer, 'threads.moderate'));
}
