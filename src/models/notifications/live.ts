// Tells open pages of new replies and notifications. Each process reads the event log once for all of its
// listeners, so it does not matter which process or node a thing happened on.

import { memberOf } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { SECOND } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma, Reader } from '../../db/database.js';
import { runInBackground } from '../background.js';
import type { Forum } from '../forum.js';
import type { Listener } from '../listeners.js';
import { countUnread } from './inbox.js';
import { demandRoom, listenersWithoutAccess } from './listening.js';

/** Logins end without an event, so all are looked at this often, and each before it is told anything. */
const CHECK_INTERVAL = 2 * SECOND;
const EVENTS_AT_ONCE = 500;
const SHOWING_OR_HIDING = ['post.published', 'post.restored', 'post.removed'];
/** After these, any unread notification may have gone out of sight. */
const HIDING = ['post.removed', 'thread.moved', 'thread.split', 'thread.merged', 'thread.left'];

function tellOfReplies({ viewer, stream, newPostIds: ids }: Listener): void {
  const label = viewer.t('{count, plural, one {# new reply} other {# new replies}}', {
    count: ids.length,
  });
  stream.send('replies', { ids, label });
}

/** Refuses before it sends anything, or returns what to call when the stream has closed. */
export function startListening(forum: Forum, listener: Listener): () => void {
  demandRoom(forum, memberOf(listener.viewer).id);
  forum.listeners.add(listener);
  listener.stream.send('inbox', { unread: listener.unread });
  for (const id of listener.newPostIds) listener.stream.send('post', { id });
  if (listener.threadId) tellOfReplies(listener);
  return () => void forum.listeners.delete(listener);
}

/** The posts that these events have shown or hidden, and the thread in which each is public now. */
async function postsIn(
  db: Reader,
  events: Prisma.EventModel[],
): Promise<Map<number, number | undefined>> {
  const ids = events.flatMap(({ type, postId }) =>
    postId && SHOWING_OR_HIDING.includes(type) ? postId : [],
  );
  if (ids.length === 0) return new Map();
  const posts = await db.post.findMany({
    where: { id: { in: ids }, ...PUBLIC_POST },
    select: { id: true, threadId: true },
  });
  return new Map(ids.map((id) => [id, posts.find((post) => post.id === id)?.threadId]));
}

function tellOfPosts(
  listener: Listener,
  events: Prisma.EventModel[],
  threadIds: Map<number, number | undefined>,
): void {
  const before = listener.newPostIds;
  const ids = new Set(before);
  for (const { id: eventId, postId: id } of events) {
    if (!id || eventId <= listener.eventId || !threadIds.has(id)) continue;
    if (threadIds.get(id) !== listener.threadId) ids.delete(id);
    else if (!ids.has(id)) {
      listener.stream.send('post', { id });
      if (ids.size < LIMITS.newReplies) ids.add(id);
    }
  }
  listener.newPostIds = [...ids];
  if (listener.newPostIds.join() !== before.join()) tellOfReplies(listener);
}

async function tellOfInbox(
  forum: Forum,
  listener: Listener,
  counts: Map<number, number>,
): Promise<void> {
  const { id } = memberOf(listener.viewer);
  const unread = counts.get(id) ?? (await countUnread(forum, listener.viewer));
  counts.set(id, unread);
  if (unread !== listener.unread) listener.stream.send('inbox', { unread });
  listener.unread = unread;
}

/** Returns whether more events are waiting. */
async function inform(forum: Forum, listeners: Listener[], isCheckDue: boolean): Promise<boolean> {
  const db = forum.db.read;
  const after = (position: 'eventId' | 'notificationId') =>
    ({
      where: { id: { gt: Math.min(...listeners.map((each) => each[position])) } },
      orderBy: { id: 'asc' },
    }) as const;
  const events = await db.event.findMany({ ...after('eventId'), take: EVENTS_AT_ONCE });
  const notified = await db.notification.findMany({
    ...after('notificationId'),
    select: { id: true, memberId: true },
  });

  const threadIds = new Set(
    events.flatMap(({ threadId, fromThreadId }) => [threadId, fromThreadId]),
  );
  const memberIds = new Set(notified.map(({ memberId }) => memberId));
  const isAnyHidden = events.some(({ type }) => HIDING.includes(type));
  const isAnyErased = events.some(({ type }) => type === 'member.deleted');
  const hasChanged = (threadId = 0) => isAnyErased || threadIds.has(threadId);
  const mustRecount = ({ viewer, unread }: Listener) =>
    memberIds.has(memberOf(viewer).id) || (isAnyHidden && unread > 0);
  const concerned = listeners.filter(
    (each) => isCheckDue || hasChanged(each.threadId) || mustRecount(each),
  );

  if (concerned.length > 0) {
    // Read before access is checked, so that no post is told of that was written after access ended.
    const posts = await postsIn(db, events);
    for (const listener of await listenersWithoutAccess(forum, concerned, hasChanged)) {
      forum.listeners.delete(listener);
      listener.stream.send('end', {});
      listener.stream.close();
    }
    const counts = new Map<number, number>();
    for (const listener of concerned.filter((each) => forum.listeners.has(each))) {
      if (listener.threadId && hasChanged(listener.threadId)) tellOfPosts(listener, events, posts);
      if (mustRecount(listener)) await tellOfInbox(forum, listener, counts);
    }
  }
  for (const listener of listeners) {
    listener.eventId = Math.max(listener.eventId, events.at(-1)?.id ?? 0);
    listener.notificationId = Math.max(listener.notificationId, notified.at(-1)?.id ?? 0);
  }
  return events.length === EVENTS_AT_ONCE;
}

/** When it is stopped it closes the streams, and their browsers connect again. */
export async function informListeners(forum: Forum, signal: AbortSignal): Promise<void> {
  let checkedAt = 0;
  await runInBackground(forum, signal, async () => {
    if (forum.listeners.size === 0) return false;
    const isCheckDue = performance.now() - checkedAt > CHECK_INTERVAL;
    if (isCheckDue) checkedAt = performance.now();
    return inform(forum, [...forum.listeners], isCheckDue);
  });
  for (const { stream } of forum.listeners) stream.close();
}
