// Mail that comes back for good pauses what its member has subscribed to. Codes and notices still go.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { recordAudit } from '../../models/audit/recording.js';
import type { Forum } from '../../models/forum.js';
import { readTag, taggedAddress } from '../transport/tagged-addresses.js';
import { isPaused } from './subscriptions.js';

/** No server tries for longer. */
const GOOD_FOR_DAYS = 30;

const dayOf = (date: Date): number => Math.floor(date.getTime() / DAY);

/** So that a bounce from an earlier address pauses nothing. */
const markOf = (email: string): number => Buffer.from(digest(email), 'base64url').readUInt32BE();

/** Where mail servers report a failure. It is signed, so nobody can pause another's mail. */
export function returnPathFor(
  { config, now }: Forum,
  memberId: number,
  email: string,
): string | undefined {
  return (
    config.replyAddress &&
    taggedAddress(config.replyAddress, config.secret, 'b', [memberId, markOf(email), dayOf(now())])
  );
}

/** The address that a mail went to, if one of these recipients is its return address. */
export async function findBounced(
  { config, db, now }: Forum,
  recipients: string,
): Promise<string | undefined> {
  const [id = 0, mark, day = 0] = readTag(recipients, [config.secret, config.oldSecret], 'b') ?? [];
  if (dayOf(now()) > day + GOOD_FOR_DAYS) return undefined;
  const email = (await db.read.member.findUnique({ where: { id } }))?.email;
  return email && markOf(email) === mark ? email : undefined;
}

export async function pauseMail(forum: Forum, tx: Transaction, email: string): Promise<void> {
  const member = await tx.member.findUnique({ where: { email } });
  if (!member || isPaused(member)) return;
  await tx.member.updateMany({ where: { id: member.id }, data: { bouncedEmail: email } });
  await recordAudit(forum, tx, { member: null, address: '' }, 'mail.bounced', {
    memberId: member.id,
  });
}

export async function resumeMail({ db }: Forum, viewer: Viewer): Promise<void> {
  await db.write((tx) =>
    tx.member.updateMany({ where: { id: memberOf(viewer).id }, data: { bouncedEmail: null } }),
  );
}
