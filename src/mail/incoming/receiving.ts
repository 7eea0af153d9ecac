import type { Forum } from '../../models/forum.js';
import { findReplyTarget } from '../../models/logins/reply-addresses.js';
import { findBounced } from '../outbox/bounces.js';
import { receiveBounce } from './bounces.js';
import { readIncoming } from './reading.js';
import { receiveReply } from './replies.js';

/**
 * Deals with one mail, and says what became of it. If it throws, the mail should be given again later.
 * Nothing is ever sent to its sender, who could be anyone.
 */
export async function receive(
  forum: Forum,
  bytes: Buffer,
  envelopeTo?: string,
  read = readIncoming,
): Promise<string> {
  const mail = await read(bytes, envelopeTo).catch(() => undefined);
  if (!mail) return 'dropped: it cannot be read as a mail';
  const bounced = await findBounced(forum, mail.recipients);
  if (bounced) return receiveBounce(forum, mail, bounced);
  if (mail.isAutomatic) return 'dropped: a program sent it';
  const target = await findReplyTarget(forum, mail.recipients);
  return target ? receiveReply(forum, mail, target) : 'dropped: it is to no reply address';
}
