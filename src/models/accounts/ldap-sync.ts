// Keeping members in step with their entries in the directory.

import type { Viewer } from '../../access/viewer.js';
import { after, MINUTE } from '../../base/time.js';
import { LDAP_KEY } from '../../config/ldap.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import type { Claims } from '../logins/identity-sources.js';
import { revoke } from '../logins/revocation.js';
import { staffSensitiveChange } from '../logins/sensitive.js';
import { viewerFor } from '../members/viewers.js';
import { updateMappedRoles } from '../roles/mapped-roles.js';
import { currentSite } from '../site/site.js';
import { isUpToDate, updateIdentity } from './identity-updates.js';

type Identity = Prisma.IdentityModel & { member: { leftDirectory: boolean } };

export const CHECKED_EVERY = 5 * MINUTE;
const AT_ONCE = 50;

/** The time is in the database, so nodes share the work. */
export function dueForCheck(forum: Forum): Promise<Identity[]> {
  return forum.db.read.identity.findMany({
    where: { issuer: LDAP_KEY, checkedAt: { lte: after(forum.now(), -CHECKED_EVERY) } },
    include: { member: { select: { leftDirectory: true } } },
    orderBy: { checkedAt: 'asc' },
    take: AT_ONCE,
  });
}

/** Bars the account and deletes nothing that lasts, so that a mistaken filter can be put right. */
async function bar(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  { issuer, subject, memberId }: Identity,
): Promise<void> {
  const { count } = await tx.member.updateMany({
    where: { id: memberId, leftDirectory: false, identities: { some: { issuer, subject } } },
    data: { leftDirectory: true },
  });
  if (count === 0) return;
  await revoke(tx, 'otherChange', { memberId });
  await recordAudit(forum, tx, viewer, 'directory.left', { memberId });
}

/** `entries` are those of the identities that the directory still has. */
export async function recordCheck(
  forum: Forum,
  identities: Identity[],
  entries: Claims[],
): Promise<void> {
  const viewer = viewerFor(await currentSite(forum), null, '');
  await forum.db.write(async (tx) => {
    for (const identity of identities) {
      const entry = entries.find(({ subject }) => subject === identity.subject);
      const { leftDirectory } = identity.member;
      if (!entry && !leftDirectory) await bar(forum, tx, viewer, identity);
      else if (entry && (leftDirectory || !isUpToDate(forum, identity, entry)))
        await updateIdentity(forum, tx, viewer, entry);
    }
    await tx.identity.updateMany({
      where: { issuer: LDAP_KEY, subject: { in: identities.map(({ subject }) => subject) } },
      data: { checkedAt: forum.now() },
    });
  });
}

/** For someone who is to stay after leaving the organisation, or whose entry was made anew. */
export function releaseFromDirectory(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
): Promise<void> {
  return staffSensitiveChange(forum, viewer, memberId, 'identity.unlinked', async (tx) => {
    await tx.identity.deleteMany({ where: { memberId, issuer: LDAP_KEY } });
    await tx.member.update({ where: { id: memberId }, data: { leftDirectory: false } });
    await updateMappedRoles(forum, tx, viewer, memberId);
  });
}
