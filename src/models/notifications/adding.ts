import type { Account } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import { mailboxOf, type Recipient } from '../../mail/outbox/subscriptions.js';
import type { Forum } from '../forum.js';
import type { Kind } from './kinds/kind.js';
import { kindNamed, type KindName } from './kinds/lookup.js';

/** Where such a notification is mailed, if anywhere. */
export function mailAddress(recipient: Recipient, mail: Kind['mail']): string | null {
  const { mailLevel } = recipient;
  const isWanted = mailLevel === 'direct' ? mail === 'direct' : mailLevel !== 'none';
  return isWanted && mail !== 'never' ? mailboxOf(recipient) : null;
}

/** Adds notifications of one post, and queues their mail. */
export async function addNotifications(
  forum: Forum,
  tx: Transaction,
  { postId, threadId, actorId }: { postId: number; threadId: number; actorId?: number | null },
  told: { account: Account; kind: KindName; isRead?: boolean }[],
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
    const recipient = mailAddress(account, kindNamed(kind).mail);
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
