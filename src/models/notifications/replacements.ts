// A watcher's one notification also stands for the replies after its post. When that post is hidden or
// leaves the thread, the next of those replies gets one that replaces it.

import { IS_PUBLIC, PUBLIC_POST } from '../../access/visibility.js';
import type { Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert, update } from '../../db/rows.js';
import { first, orZero, p, pick, returning, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { StoredEvent } from '../events/events.js';
import { isMarkedReadSql } from '../following/unread-posts.js';
import { watchSql } from '../following/watching.js';
import { hasBlockedSql } from '../participants/blocks.js';
import { isAlreadyToldSql, isUntoldSql } from './recipients.js';

const notification = table('Notification');
const n = table('Notification', 'n');
const gone = table('Post', 'gone');

/** For each member whose unread notification `n` of a post `gone` is picked, one of the next post that they would have been told of. */
function replacementsSql(
  which: Sql,
  threadId: number,
  until: Date,
  hiddenPostId: number | null,
): Sql {
  const nextId = first(p.id)`FROM ${p}
    WHERE ${p.threadId} = ${t.id} AND ${p.createdAt} >= ${gone.createdAt} AND ${p.createdAt} <= ${until}
      AND ${IS_PUBLIC} AND ${orZero(p.authorId)} <> ${n.memberId} AND NOT ${hasBlockedSql(n.memberId, p.authorId)}
      AND ${isUntoldSql(n.memberId)} AND NOT ${isMarkedReadSql(n.memberId)}
    ORDER BY ${p.createdAt}, ${p.id}`;
  const s = select(pick(n, 'memberId', 'createdAt'), { nextId })`
    FROM ${gone} JOIN ${n} ON ${n.postId} = ${gone.id} JOIN ${t} ON ${t.id} = ${threadId}
    WHERE ${which} AND ${n.isRead} = FALSE AND ${n.actorId} IS NULL AND ${t.categoryId} IS NOT NULL
      AND ${watchSql(n.memberId)} = 'watching' AND NOT ${isAlreadyToldSql(n.memberId, threadId)}`.as(
    's',
  );
  return insert(
    notification,
    select({
      memberId: s.memberId,
      postId: sql<number>`MIN(${s.nextId})`,
      threadId: sql<number>`CAST(${threadId} AS INTEGER)`,
      kind: sql<string>`'reply'`,
      createdAt: sql<Date>`MIN(${s.createdAt})`,
      hiddenPostId: sql<number | null>`CAST(${hiddenPostId} AS INTEGER)`,
    })`FROM ${s} WHERE ${s.nextId} IS NOT NULL GROUP BY ${s.memberId}`,
  );
}

/** The hidden post's own notifications stay as they are, for when it comes back. Returns how many were added. */
export async function replaceForHiddenPost(
  tx: Transaction,
  { postId, threadId, createdAt }: Extract<StoredEvent, { postId: number }>,
): Promise<number> {
  const which = matches(gone, { id: postId, NOT: PUBLIC_POST });
  const rows = await tx.rows(
    returning(replacementsSql(which, threadId, createdAt, postId), pick(notification, 'id')),
  );
  if (rows.length === 0) return 0;
  // A mail that has not gone yet would be dropped, so one of the next reply goes instead.
  const [added, o] = [table('Notification', 'added'), table('Outbox', 'o')];
  const ids = rows.map(({ id }) => id);
  const mails = select(pick(o, 'channel', 'recipient', 'createdAt'), {
    content: sql<string>`CAST(${added.id} AS TEXT)`,
    dueAt: o.createdAt,
  })`FROM ${added} JOIN ${n} ON ${n.postId} = ${postId} AND ${n.memberId} = ${added.memberId}
    JOIN ${o} ON ${o.channel} = 'notification' AND ${o.dueAt} IS NOT NULL AND ${o.content} = CAST(${n.id} AS TEXT)
    WHERE ${isIn(added.id, ids)} AND ${n.actorId} IS NULL`;
  await tx.execute(insert(table('Outbox'), mails));
  return rows.length;
}

/** For a post that is public again. What has been read stays in the inbox. Returns how many went. */
export async function deleteReplacements(tx: Transaction, id: number): Promise<number> {
  const post = await tx.post.findFirst({
    where: { id, ...PUBLIC_POST },
    select: { threadId: true },
  });
  const where = { hiddenPostId: id, isRead: false, ...post };
  return post ? (await tx.notification.deleteMany({ where })).count : 0;
}

/** Notifications go with their posts, and the replies that stay behind get one of their own. Returns how many changed. */
export async function followMovedPosts(
  tx: Transaction,
  { threadId, fromThreadId, createdAt }: Extract<StoredEvent, { fromThreadId: number }>,
): Promise<number> {
  const which = sql`${gone.threadId} = ${threadId} AND ${n.threadId} = ${fromThreadId}`;
  await tx.execute(replacementsSql(which, fromThreadId, createdAt, null));
  // Prisma would go through every notification of the forum.
  return tx.execute(sql`${update(notification, { threadId })} WHERE ${notification.threadId} <> ${threadId}
    AND ${notification.postId} IN (SELECT ${p.id} FROM ${p} WHERE ${p.threadId} = ${threadId})`);
}
