// Who may listen for news, and for how long.

import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { statesOf } from '../../access/standing.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { tryLater, unlessRefused } from '../../base/refusal.js';
import { MINUTE } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Reader } from '../../db/database.js';
import { id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import type { Listener } from '../listeners.js';
import { liveSessions } from '../logins/sessions.js';
import { accountsById } from '../members/lookup.js';
import { rightsAt } from '../members/viewers.js';
import { findConversation } from '../participants/participants.js';
import { currentSite } from '../site/site.js';
import { findThread } from '../threads/reading.js';
import type { Thread } from '../threads/summary.js';
import { countUnread } from './inbox.js';

export const listeningForm = z.object({
  thread: id().optional(),
  /** The time of the last post that the page knows of, in milliseconds. */
  after: z.coerce
    .number()
    .int()
    .min(-(2 ** 45))
    .max(2 ** 45)
    .optional()
    .catch(undefined),
});

const LAST = { select: { id: true }, orderBy: { id: 'desc' } } as const;

/** Someone who may read only part of a conversation is told nothing of the rest. */
async function threadToFollow(db: Reader, viewer: Viewer, threadId: number): Promise<Thread> {
  const thread = await findThread(db, viewer, threadId);
  return thread.categoryId === null ? findConversation(db, viewer, threadId) : thread;
}

export function demandRoom({ listeners, config }: Forum, memberId: number): void {
  const own = [...listeners].filter(({ viewer }) => viewer.member?.id === memberId);
  if (
    listeners.size >= LIMITS.streams.process ||
    (config.rateLimits && own.length >= LIMITS.streams.member)
  )
    throw tryLater(say('Too many pages are open for live updates.'), MINUTE);
}

/** Gives all of a listener but its stream, with what has happened since its page was made. */
export async function prepareListener(
  forum: Forum,
  viewer: Viewer,
  { thread: threadId, after }: z.infer<typeof listeningForm>,
): Promise<Omit<Listener, 'stream'>> {
  const db = forum.db.read;
  // Before the rest, so that nothing falls between.
  const eventId = (await db.event.findFirst(LAST))?.id ?? 0;
  const notificationId = (await db.notification.findFirst(LAST))?.id ?? 0;
  const thread = threadId ? await threadToFollow(db, viewer, threadId) : undefined;
  const missed =
    after !== undefined && thread && thread.lastPostAt.getTime() > after
      ? await db.post.findMany({
          where: { threadId, createdAt: { gt: new Date(after) }, ...PUBLIC_POST },
          select: { id: true },
          orderBy: { createdAt: 'asc' },
          take: LIMITS.newReplies,
        })
      : [];
  const unread = await countUnread(forum, viewer);
  return {
    viewer,
    threadId,
    eventId,
    notificationId,
    unread,
    newPostIds: missed.map(({ id }) => id),
  };
}

/**
 * Those of these listeners whose login or access has ended. It takes three queries for any number, and one for
 * each group that reads a thread which has changed, or whose rights have.
 */
export async function listenersWithoutAccess(
  forum: Forum,
  listeners: Listener[],
  hasChanged: (threadId: number) => boolean,
): Promise<Listener[]> {
  const db = forum.db.read;
  const site = await currentSite(forum);
  const sessions = await liveSessions(
    forum,
    listeners.map(({ viewer }) => viewer.sessionId ?? ''),
  );
  const ids = new Set(listeners.map(({ viewer }) => memberOf(viewer).id));
  const accounts = new Map(
    (await accountsById(db, [...ids])).map((account) => [account.id, account]),
  );

  const openToGroup = new Set<string>();

  async function mayStay(listener: Listener): Promise<boolean> {
    const { viewer, threadId } = listener;
    const account = accounts.get(memberOf(viewer).id);
    if (
      !account ||
      !sessions.has(viewer.sessionId ?? '') ||
      statesOf(account, forum.now()).length > 0
    )
      return false;
    const rights = rightsAt(site, account, forum.now());
    const hasSameRights = isDeepStrictEqual(
      [rights.permissions, rights.categories],
      [viewer.permissions, viewer.categories],
    );
    Object.assign(viewer, rights);
    const group = `${threadId ?? 0} ${account.roleIds.join()}`;
    if (!threadId || (hasSameRights && !hasChanged(threadId)) || openToGroup.has(group))
      return true;
    const thread = await threadToFollow(db, viewer, threadId).catch(unlessRefused);
    if (thread?.categoryId && thread.state === 'visible') openToGroup.add(group);
    return thread !== undefined;
  }

  const shutOut = [];
  for (const listener of listeners) if (!(await mayStay(listener))) shutOut.push(listener);
  return shutOut;
}
