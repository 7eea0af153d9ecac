// A draft belongs to the page that has its form.

export const replyPath = (threadId: number): string => `/threads/${threadId}/posts`;
export const editPath = (postId: number): string => `/posts/${postId}/edit`;
export const NEW_THREAD_PATH = '/threads/new';
export const NEW_MESSAGE_PATH = '/messages/new';

/** `form` is any other, which is kept only when a login comes between its member and saving it. */
export const DRAFT_KINDS = ['reply', 'thread', 'edit', 'message', 'form'] as const;

export interface Place {
  kind: (typeof DRAFT_KINDS)[number];
  threadId?: number;
  postId?: number;
}

export function placeOf(path: string): Place {
  const id = Number(path.split('/')[2]);
  if (path === replyPath(id)) return { kind: 'reply', threadId: id };
  if (path === editPath(id)) return { kind: 'edit', postId: id };
  if (path === NEW_THREAD_PATH) return { kind: 'thread' };
  return { kind: path === NEW_MESSAGE_PATH ? 'message' : 'form' };
}
