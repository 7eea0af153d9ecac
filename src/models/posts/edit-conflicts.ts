import { fingerprint } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { conflict } from '../../base/refusal.js';
import type { Thread } from '../threads/summary.js';
import type { PostInThread } from './reading.js';

/** A form carries this, so that nobody approves or overwrites text that they have not seen. */
export function editVersionOf(
  post: { body: string; editedAt: Date | null },
  thread: Thread,
): string {
  // The date stands for its poll and its files.
  return fingerprint(
    JSON.stringify([thread.title, post.body, ...(post.editedAt ? [post.editedAt] : [])]),
  );
}

export function refuseIfChanged(post: PostInThread, seen: string | undefined): void {
  if (seen && seen !== editVersionOf(post, post.thread)) {
    throw conflict(
      say('This post was changed after you opened it. Read it as it is now, then try again.'),
    );
  }
}
