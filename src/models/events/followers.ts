// A follower works through the events from a stored position of its own. Events are written under the
// forum's lock, so their ids are committed in order and none can be passed over.

import { after, MINUTE } from '../../base/time.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { first, orZero, select, table } from '../../db/select.js';
import { runInBackground } from '../background.js';
import type { Forum } from '../forum.js';
import type { StoredEvent } from './events.js';

/** A transaction ends at about this much effort, counted in rows, so that the lock is held briefly. */
export const EFFORT_AT_ONCE = 200;

export interface Handled {
  effort: number;
  /** Asks for the same event again, with this. It is 0 the first time. */
  progress?: number;
}

export interface Follower {
  /** Stored with its position, so it must never change. */
  name: string;
  /** Runs in the transaction that moves the position, and so takes effect exactly once. */
  handle(forum: Forum, tx: Transaction, event: StoredEvent, progress: number): Promise<Handled>;
}

function eventsFor(db: Reader, { name }: Follower, most: number): Promise<StoredEvent[]> {
  const [event, cursor] = [table('Event'), table('EventCursor')];
  const last = first(cursor.eventId)`FROM ${cursor} WHERE ${cursor.follower} = ${name}`;
  return db.rows(
    select(
      event,
    )`FROM ${event} WHERE ${event.id} > ${orZero(last)} ORDER BY ${event.id} LIMIT ${most}`,
  ) as Promise<StoredEvent[]>;
}

/** Handles some events, and returns whether more may be waiting. */
async function advance(forum: Forum, follower: Follower): Promise<boolean> {
  if ((await eventsFor(forum.db.read, follower, 1)).length === 0) return false;
  return forum.db.write(async (tx) => {
    const where = { follower: follower.name };
    let { eventId, progress } = (await tx.eventCursor.findUnique({ where })) ?? {
      eventId: 0,
      progress: 0,
    };
    let effort = 0;
    for (const event of await eventsFor(tx, follower, EFFORT_AT_ONCE)) {
      const handled = await follower.handle(forum, tx, event, progress);
      progress = handled.progress ?? 0;
      if (!progress) eventId = event.id;
      effort += Math.max(1, handled.effort);
      if (progress || effort >= EFFORT_AT_ONCE) break;
    }
    const position = { eventId, progress };
    await tx.eventCursor.upsert({ where, create: { ...where, ...position }, update: position });
    return progress > 0 || effort >= EFFORT_AT_ONCE;
  });
}

export function follow(forum: Forum, follower: Follower, signal: AbortSignal): Promise<void> {
  return runInBackground(forum, signal, () => advance(forum, follower));
}

/** Does now what `follow` would do within a moment. */
export async function catchUp(forum: Forum, follower: Follower): Promise<void> {
  while (await advance(forum, follower)) await yieldToEventLoop();
}

/** The events that all of these followers have passed. The last minute's stay for open pages, which store no position. */
export async function passedEvents(
  forum: Forum,
  followers: Follower[],
): Promise<Prisma.EventWhereInput> {
  const cursors = await forum.db.read.eventCursor.findMany();
  const positions = followers.map(
    ({ name }) => cursors.find(({ follower }) => follower === name)?.eventId ?? 0,
  );
  return { id: { lte: Math.min(...positions) }, createdAt: { lt: after(forum.now(), -MINUTE) } };
}
