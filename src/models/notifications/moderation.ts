// Tells authors what a moderator did with their post, without saying which moderator.

import { rightsOf } from '../../access/rights.js';
import { loginBlockOf } from '../../access/standing.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import type { Prisma, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import type { StoredEvent } from '../events/events.js';
import { accountById } from '../members/lookup.js';
import { currentSite } from '../site/site.js';
import { addNotifications } from './adding.js';
import type { Kind } from './inbox.js';

async function tellAuthor(
  forum: Forum,
  tx: Transaction,
  { actorId }: StoredEvent,
  kind: Kind,
  where: Prisma.PostWhereInput,
): Promise<void> {
  const post = await tx.post.findFirst({
    where,
    include: { thread: true },
    orderBy: { id: 'asc' },
  });
  const account = post && (await accountById(tx, post.authorId ?? 0));
  if (!post || !account || account.id === actorId || loginBlockOf(account, forum.now())) return;
  const { read } = rightsOf(await currentSite(forum, tx), account.roleIds).categories;
  if (!read.includes(post.thread.categoryId ?? 0)) return;
  await tx.notification.deleteMany({ where: { postId: post.id, kind } });
  // With an actor, it does not stand for the replies that follow.
  await addNotifications(
    forum,
    tx,
    { postId: post.id, threadId: post.threadId, actorId: actorId ?? 0 },
    [{ account, kind }],
  );
}

/** One act can remove many of an author's posts. They are told of the first. */
async function isFirstOfRemoval(tx: Transaction, id: number): Promise<boolean> {
  const post = await tx.post.findUnique({
    where: { id },
    select: { authorId: true, removalId: true },
  });
  return (
    Boolean(post?.removalId) &&
    !(await tx.post.count({ where: { ...post, id: { lt: id } }, take: 1 }))
  );
}

export async function tellOfModeration(
  forum: Forum,
  tx: Transaction,
  event: StoredEvent,
): Promise<void> {
  const tell = (kind: Kind, where: Prisma.PostWhereInput) =>
    tellAuthor(forum, tx, event, kind, where);
  if (event.type === 'post.approved') await tell('approved', { id: event.postId });
  else if (event.type === 'post.removed') {
    if (await isFirstOfRemoval(tx, event.postId)) await tell('removed', { id: event.postId });
  } else if (event.type === 'thread.moved' || event.type === 'thread.split')
    await tell('moved', { threadId: event.threadId, position: 1, ...PUBLIC_POST });
  else if (event.type === 'thread.merged')
    await tell('moved', {
      threadId: event.threadId,
      batch: { endsWith: `/merge${event.fromThreadId}` },
      ...PUBLIC_POST,
    });
}
