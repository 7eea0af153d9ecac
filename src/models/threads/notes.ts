// The lines that a lock, a move, a split, a merge or a change of participants leaves among a thread's posts.
// They hold ids, and whether a reader is told a name is decided when they are shown.

import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { first, orZero, p, select, table } from '../../db/select.js';
import type { Forum } from '../forum.js';

export type ThreadNote = Prisma.ThreadNoteModel;

type Details =
  | { kind: 'locked' | 'unlocked' | 'merged' }
  | { kind: 'moved'; categoryId: number }
  | { kind: 'splitOff' | 'splitFrom'; otherThreadId: number }
  | { kind: 'added' | 'removed' | 'left'; memberId: number; actorId?: number };

export async function addNote(
  forum: Forum,
  tx: Transaction,
  threadId: number,
  details: Details,
): Promise<void> {
  const { lastPostAt } = await tx.thread.findUniqueOrThrow({ where: { id: threadId } });
  const createdAt = lastPostAt > forum.now() ? lastPostAt : forum.now();
  await tx.threadNote.createMany({ data: { threadId, createdAt, ...details } });
}

/** Oldest first, each with the position of the post that it follows. */
export function notesOf(
  db: Reader,
  threadId: number,
): Promise<(ThreadNote & { position: number })[]> {
  const n = table('ThreadNote');
  const position = first(
    p.position,
  )`FROM ${p} WHERE ${p.threadId} = ${n.threadId} AND ${p.createdAt} <= ${n.createdAt}
    ORDER BY ${p.createdAt} DESC, ${p.id} DESC`;
  return db.rows(
    select(n, {
      position: orZero(position),
    })`FROM ${n} WHERE ${n.threadId} = ${threadId} ORDER BY ${n.id}`,
  );
}
