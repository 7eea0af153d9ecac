// Tells an author that their post was liked, or accepted as the answer. A post has one notification of each kind.

import { loginBlockOf } from '../../access/standing.js';
import type { Account } from '../../access/viewer.js';
import { sql, type Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { watchSql } from '../following/watching.js';
import { accountById } from '../members/lookup.js';
import { addNotifications } from './adding.js';

type Appreciation = { postId: number; threadId: number; actorId: number | null };

async function authorToTell(
  forum: Forum,
  tx: Transaction,
  { postId, actorId }: Appreciation,
): Promise<Account | undefined> {
  const member = sql`p."authorId"`;
  const [post] = await tx.$queryRaw<{ authorId: number }[]>`
    SELECT p."authorId" FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId"
    WHERE p."id" = ${postId} AND p."authorId" <> ${actorId ?? 0} AND ${watchSql(member)} <> 'muted'
      AND NOT EXISTS (SELECT 1 FROM "Block" WHERE "memberId" = p."authorId" AND "blockedId" = ${actorId ?? 0})`;
  const account = post && (await accountById(tx, post.authorId));
  return account && !loginBlockOf(account, forum.now()) ? account : undefined;
}

/** A later like takes the place of the notification before. Liking twice, with an Unlike between, is no news. */
export async function tellOfLike(forum: Forum, tx: Transaction, like: Appreciation): Promise<void> {
  const { postId, actorId } = like;
  const account = await authorToTell(forum, tx, like);
  if (
    !account?.notifyOfLikes ||
    !(await tx.like.count({ where: { postId, memberId: actorId ?? 0 } }))
  )
    return;
  if (await tx.notification.count({ where: { postId, kind: 'like', actorId } })) return;
  await tx.notification.deleteMany({ where: { postId, kind: 'like' } });
  await addNotifications(forum, tx, like, [{ account, kind: 'like' }]);
}

/** Takes back what was said of any answer that is none now. */
export async function tellOfAnswer(
  forum: Forum,
  tx: Transaction,
  answer: Appreciation,
): Promise<void> {
  const { postId, threadId } = answer;
  const answerId = (await tx.thread.findUnique({ where: { id: threadId } }))?.chosenAnswerId ?? 0;
  await tx.notification.deleteMany({
    where: { kind: 'answer', isRead: false, post: { threadId, id: { not: answerId } } },
  });
  const account = postId === answerId ? await authorToTell(forum, tx, answer) : undefined;
  if (
    account?.notifyOfAnswers &&
    !(await tx.notification.count({ where: { postId, kind: 'answer' } }))
  )
    await addNotifications(forum, tx, answer, [{ account, kind: 'answer' }]);
}
