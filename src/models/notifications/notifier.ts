// Posting writes one announcement. It is turned into notifications here, a few at a time, so that
// neither the poster nor anyone else waits for a thread's watchers.

import { rightsOf } from '../../access/rights.js';
import { loginBlockOf } from '../../access/standing.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { referencesIn } from '../../content/markdown.js';
import type { Handles } from '../../content/mentions.js';
import { noSql, type Prisma, type Reader, sql, type Transaction } from '../../db/database.js';
import { runInBackground } from '../core/background.js';
import type { Forum } from '../core/forum.js';
import { watchOf } from '../following/watching.js';
import { asAccount } from '../members/lookup.js';
import { currentSite } from '../site/site.js';
import type { Kind } from './inbox.js';
import { mailAddress } from './mailing.js';

/** A transaction ends at about this many members, or posts that concern nobody. */
const BATCH = 200;
/** Telling anyone at all of a post costs as much as telling this many. */
const LEAST_EFFORT = 20;

type Announced = Prisma.PostModel & Prisma.AnnouncementModel & { categoryId: number | null };

/** A held post waits for its approval. */
function due(db: Reader, most: number): Promise<Announced[]> {
  return db.$queryRaw`
    SELECT a.*, p.*, t."categoryId" FROM "Announcement" a
    CROSS JOIN "Post" p JOIN "Thread" t ON t."id" = p."threadId"
    WHERE p."id" = a."postId" AND (NOT p."held" OR p."removalId" IS NOT NULL) ORDER BY a."postId" LIMIT ${most}`;
}

/** Those whom the post mentions or quotes. */
async function addressees(tx: Transaction, post: Announced): Promise<Map<number, Kind>> {
  const { memberIds, postIds } = referencesIn(post.body, JSON.parse(post.mentions) as Handles);
  // A quotation of a guessed post must not reach into a conversation.
  const quotable = {
    ...PUBLIC_POST,
    OR: [{ threadId: post.threadId }, { thread: { categoryId: { not: null } } }],
  };
  const quoted = postIds.length
    ? await tx.post.findMany({
        where: { id: { in: postIds.slice(0, LIMITS.mentions) }, ...quotable },
        select: { authorId: true },
      })
    : [];
  return new Map([
    ...quoted.map(({ authorId }) => [authorId ?? 0, 'quote'] as const),
    ...memberIds.map((id) => [id, 'mention'] as const),
  ]);
}

/** A watcher is told of a thread once, and again only when they have looked. */
async function followers(tx: Transaction, post: Announced): Promise<number[]> {
  const { threadId, categoryId, authorId, lastMemberId } = post;
  if (categoryId === null)
    return (await tx.participant.findMany({ where: { threadId } })).map(({ memberId }) => memberId);
  const watching = sql`"watch" = 'watching' AND "memberId" > ${lastMemberId}`;
  const behind = post.wasHeld ? noSql : sql`AND ("readAt" IS NULL OR "readAt" < ${post.createdAt})`;
  const rows = await tx.$queryRaw<{ memberId: number | bigint }[]>`
    SELECT "memberId" FROM (
      SELECT "memberId" FROM "ThreadMark" WHERE "threadId" = ${threadId} AND ${watching} ${behind}
      UNION SELECT "memberId" FROM "CategoryMark" WHERE "categoryId" = ${categoryId} AND ${watching}
    ) w
    WHERE "memberId" <> ${authorId ?? 0} AND NOT EXISTS (
      SELECT 1 FROM "Notification" n JOIN "Post" p ON p."id" = n."postId"
      WHERE n."memberId" = w."memberId" AND n."isRead" = FALSE AND n."threadId" = ${threadId}
        AND p."threadId" = n."threadId" AND p."removalId" IS NULL)
    ORDER BY "memberId" LIMIT ${BATCH}`;
  return rows.map(({ memberId }) => Number(memberId));
}

async function notify(
  forum: Forum,
  tx: Transaction,
  post: Announced,
  ids: number[],
  direct: Map<number, Kind>,
): Promise<void> {
  const { postId, threadId, categoryId } = post;
  const [site, now] = [await currentSite(forum, tx), forum.now()];
  const members = await tx.member.findMany({
    where: {
      id: { in: ids },
      blocks: { none: { blockedId: post.authorId ?? 0 } },
      notifications: { none: { postId } },
    },
    include: {
      roles: true,
      threadMarks: { where: { threadId } },
      categoryMarks: { where: { categoryId: categoryId ?? 0 } },
      conversations: { where: { threadId } },
    },
  });
  const data = members.flatMap((member) => {
    const mayRead =
      categoryId === null
        ? member.conversations.length > 0
        : rightsOf(site, asAccount(member).roleIds).categories.read.includes(categoryId);
    const watch = watchOf(member.threadMarks[0], member.categoryMarks[0]);
    const readAt = member.threadMarks[0]?.readAt;
    const isNews = watch === 'watching' && (post.wasHeld || !readAt || readAt < post.createdAt);
    const kind =
      categoryId === null
        ? 'message'
        : (direct.get(member.id) ?? (isNews && (post.position > 1 ? 'reply' : 'thread')));
    return kind && mayRead && watch !== 'muted' && !loginBlockOf(member, now)
      ? { memberId: member.id, postId, threadId, kind, createdAt: now }
      : [];
  });
  const made = await tx.notification.createManyAndReturn({ data });
  const mail = made.flatMap(({ id, memberId, kind }) => {
    const recipient = mailAddress(found(members.find((member) => member.id === memberId)), kind);
    return recipient
      ? { channel: 'notification', recipient, content: String(id), createdAt: now, dueAt: now }
      : [];
  });
  if (forum.config.mail) await tx.outbox.createMany({ data: mail });
}

/** Returns the effort that it took, counted in members. */
async function announcePost(forum: Forum, tx: Transaction, post: Announced): Promise<number> {
  const direct = await addressees(tx, post);
  const watchers = post.isEdit ? [] : await followers(tx, post);
  const ids = [...direct.keys(), ...watchers].filter((id) => id !== post.authorId);
  if (ids.length > 0 && !post.removalId) await notify(forum, tx, post, ids, direct);
  if (watchers.length < BATCH)
    await tx.$executeRaw`DELETE FROM "Announcement" WHERE "postId" = ${post.id}`;
  else
    await tx.announcement.updateMany({
      where: { postId: post.id },
      data: { lastMemberId: watchers.at(-1) },
    });
  return ids.length > 0 ? Math.max(ids.length, LEAST_EFFORT) : 1;
}

/** Returns whether more is waiting. */
export async function announceNext(forum: Forum): Promise<boolean> {
  if ((await due(forum.db.read, 1)).length === 0) return false;
  return forum.db.writeUnseen(async (tx) => {
    let done = 0;
    for (const post of await due(tx, BATCH)) {
      done += await announcePost(forum, tx, post);
      if (done >= BATCH) return true;
    }
    return false;
  });
}

export function announcer(forum: Forum, signal: AbortSignal): Promise<void> {
  return runInBackground(forum, signal, () => announceNext(forum));
}
