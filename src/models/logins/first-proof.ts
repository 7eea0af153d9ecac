import type { Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { findAccount } from '../members/lookup.js';
import { revoke } from './revocation.js';
import { recordSecurityChange } from './sensitive.js';

/**
 * Call when something that was mailed to `recipient` comes back. An unconfirmed address may be
 * anyone's, so its first proof takes the account, unless the prover is known to be its holder.
 * Returns whether it was taken.
 */
export async function proveAddress(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  { memberId, recipient }: { memberId: number; recipient: string },
  isKnown = viewer.member?.id === memberId,
): Promise<boolean> {
  const account = await findAccount(tx, { id: memberId, email: recipient, emailConfirmed: false });
  if (!account) return false;
  await tx.member.update({ where: { id: memberId }, data: { emailConfirmed: true } });
  if (isKnown) {
    await recordAudit(forum, tx, viewer, 'address.confirmed', { memberId });
    return false;
  }
  await revoke(tx, 'firstProof', { memberId });
  await recordSecurityChange(forum, tx, viewer, account, 'account.claimed');
  return true;
}
