// What happened, written in the action's own transaction. An action knows nothing of who follows.

import type { Prisma, Transaction } from '../../db/database.js';
import { insertInBatches } from '../../db/rows.js';
import type { Forum } from '../forum.js';

/** Events hold ids and never text, which a follower reads as it is by then. */
export type ForumEvent =
  | {
      /** A post is published when it is written, or if it was held, when it is approved. It is cleared when its reports are dismissed, and erased with its author's account. */
      type: `post.${'published' | 'held' | 'approved' | 'edited' | 'removed' | 'restored' | 'reported' | 'cleared' | 'erased' | 'liked'}`;
      postId: number;
      threadId: number;
    }
  | {
      type: `thread.${'renamed' | 'tagged' | 'moved' | 'pinned' | 'unpinned' | 'locked' | 'unlocked' | 'joined' | 'left'}`;
      threadId: number;
    }
  | { type: 'thread.answered' | 'thread.unanswered'; threadId: number; postId: number }
  | { type: 'thread.split' | 'thread.merged'; threadId: number; fromThreadId: number }
  | {
      type: `member.${'registered' | 'added' | 'approved' | 'renamed' | 'edited' | 'deleted'}`;
      memberId: number;
    };

export type StoredEvent = ForumEvent & Pick<Prisma.EventModel, 'id' | 'createdAt' | 'actorId'>;

/** A viewer is one. */
export interface Actor {
  member: { id: number } | null;
}

export async function recordEvent(
  forum: Forum,
  tx: Transaction,
  { member }: Actor,
  events: ForumEvent | ForumEvent[],
): Promise<void> {
  const rows = [events]
    .flat()
    .map((event) => ({ ...event, createdAt: forum.now(), actorId: member?.id }));
  await insertInBatches(tx, 'Event', rows);
}
