// Taking an account back from an intruder.

import { z } from 'zod';
import { demandFresh, type Account, type Viewer } from '../../access/viewer.js';
import { after, DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { staffAction } from '../audit/recording.js';
import { blankOr, email } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { revoke } from '../logins/revocation.js';
import { recordSecurityChange } from '../logins/sensitive.js';
import { listWaysIn, WAYS_IN, type WayListing } from '../logins/ways-in.js';
import { findSubject } from '../members/authority.js';
import { issueStaffLink } from '../passwords/resets.js';
import { setAddress } from './editing.js';

/** Left out or empty, the address stays. */
export const recoveryForm = z.object({ email: blankOr(email) });

export interface AccountAccess {
  member: Account;
  ways: WayListing[];
  addressChangedAt?: Date;
}

export async function reviewAccess(
  forum: Forum,
  viewer: Viewer,
  id: number,
  db = forum.db.read,
): Promise<AccountAccess> {
  const member = await findSubject(db, viewer, id, 'members.edit');
  const change = await db.auditEntry.findFirst({
    where: { memberHandle: member.handle, memberId: id, action: 'address.changed' },
    orderBy: { id: 'desc' },
  });
  return {
    member,
    ways: await listWaysIn(db, id, forum.now()),
    addressChangedAt: change?.createdAt,
  };
}

/** An intruder with staff rights could have kept a reset link to another account. */
async function endLinksMadeBy(forum: Forum, tx: Transaction, maker: Account): Promise<void> {
  const entries = await tx.auditEntry.findMany({
    where: {
      actorHandle: maker.handle,
      action: { in: ['password.link-made', 'account.secured'] },
      createdAt: { gt: after(forum.now(), -DAY) },
    },
    distinct: 'memberId',
  });
  for (const { memberId } of entries) if (memberId) await WAYS_IN.staffLink.end(tx, { memberId });
}

/** Leaves the address, which staff can correct, and one new reset link. Returns that with what there was. */
export function recoverAccount(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
  { email }: z.infer<typeof recoveryForm>,
): Promise<AccountAccess & { resetLink: string }> {
  demandFresh(viewer);
  return staffAction(forum, viewer, 'members.edit', async (tx) => {
    const access = await reviewAccess(forum, viewer, memberId, tx);
    if (email && email !== access.member.email)
      await setAddress(forum, tx, viewer, access.member, email);
    const member = { ...access.member, email: email ?? access.member.email };
    await revoke(tx, 'recovery', { memberId, keptSessionId: viewer.sessionId });
    // An intruder could have invited themselves back, with this member's roles.
    await tx.invitation.deleteMany({ where: { makerId: memberId } });
    await endLinksMadeBy(forum, tx, member);
    await recordSecurityChange(forum, tx, viewer, member, 'account.secured');
    return { ...access, member, resetLink: await issueStaffLink(forum, tx, memberId) };
  });
}
