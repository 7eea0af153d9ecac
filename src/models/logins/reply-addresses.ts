// The address that a member’s reply to a notification goes to. It posts as them, so it is a way into their account.

import { readTag, taggedAddress } from '../../mail/transport/tagged-addresses.js';
import type { Forum } from '../forum.js';

export interface ReplyTarget {
  memberId: number;
  threadId: number;
  /** False once the account's ways in have been ended. */
  isLive: boolean;
}

export async function replyAddressFor(
  { config, db }: Forum,
  memberId: number,
  threadId: number,
): Promise<string | undefined> {
  if (!config.replyAddress) return undefined;
  const where = { memberId };
  const key =
    (await db.read.replyKey.findUnique({ where })) ??
    (await db.write((tx) => tx.replyKey.upsert({ where, create: where, update: {} })));
  return taggedAddress(config.replyAddress, config.secret, 'r', [memberId, threadId, key.id]);
}

/** Nothing, unless the forum made one of these addresses. */
export async function findReplyTarget(
  { config, db }: Forum,
  recipients: string,
): Promise<ReplyTarget | undefined> {
  const [memberId, threadId, id] =
    readTag(recipients, [config.secret, config.oldSecret], 'r') ?? [];
  if (!memberId || !threadId || !id) return undefined;
  return {
    memberId,
    threadId,
    isLive: (await db.read.replyKey.count({ where: { id, memberId } })) > 0,
  };
}
