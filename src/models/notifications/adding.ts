import type { Account } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { mailAddress, type Kind } from './inbox.js';

/** Adds notifications of one post, and queues their mail. */
export async function addNotifications(
  forum: Forum,
  tx: Transaction,
  { postId, threadId, actorId }: { postId: number; threadId: number; actorId?: number | null },
  told: { account: Account; kind: Kind; isRead?: boolean }[],
): Promise<void> {
  const createdAt = forum.now();
  const rows = told.map(({ account, kind, isRead = false }) => ({
    isRead,
    memberId: account.id,
    postId,
    threadId,
    actorId,
    kind,
    createdAt,
  }));
  const ids = await insertRows(tx, 'Notification', rows, 'id');
  if (!forum.config.mail) return;
  const data = told.flatMap(({ account, kind }, at) => {
    const recipient = mailAddress(account, kind);
    return recipient
      ? {
          channel: 'notification',
          recipient,
          content: String(ids[at]),
          createdAt,
          dueAt: createdAt,
        }
      : [];
  });
  await tx.outbox.createMany({ data });
}
