// What happened, written in the action's own transaction. An action knows nothing of who follows.

import type { Viewer } from '../../access/viewer.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import type { Forum } from '../core/forum.js';

/** Events hold ids and never text, which a follower reads as it is by then. */
export type ForumEvent =
  | {
      /** A post is published when it is written, or if it was held, when it is approved. */
      type: `post.${'published' | 'held' | 'approved' | 'edited' | 'removed' | 'restored' | 'reported' | 'liked'}`;
      postId: number;
      threadId: number;
    }
  | {
      type: `thread.${'renamed' | 'tagged' | 'moved' | 'pinned' | 'unpinned' | 'locked' | 'unlocked' | 'joined' | 'left'}`;
      threadId: number;
    }
  | { type: 'thread.answered' | 'thread.unanswered'; threadId: number; postId: number }
  | { type: 'thread.split' | 'thread.merged'; threadId: number; fromThreadId: number }
  | { type: `member.${'registered' | 'renamed' | 'suspended' | 'deleted'}`; memberId: number };

export type StoredEvent = ForumEvent & Pick<Prisma.EventModel, 'id' | 'createdAt' | 'actorId'>;

const AT_ONCE = 500;

export async function recordEvent(
  forum: Forum,
  tx: Transaction,
  { member }: Pick<Viewer, 'member'>,
  events: ForumEvent | ForumEvent[],
): Promise<void> {
  const rows = [events]
    .flat()
    .map((event) => ({ ...event, createdAt: forum.now(), actorId: member?.id }));
  for (let at = 0; at < rows.length; at += AT_ONCE)
    await insertRows(tx, 'Event', rows.slice(at, at + AT_ONCE));
}
