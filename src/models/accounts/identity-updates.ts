// Taking in what a provider or the directory says of an identity.

import type { Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { found } from '../../base/refusal.js';
import { LDAP_KEY } from '../../config/ldap.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, fold, truncate } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import { email } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { sourceOf, type Claims } from '../logins/identity-sources.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { accountById } from '../members/lookup.js';
import { groupName, updateMappedRoles } from '../roles/mapped-roles.js';

type Identity = Prisma.IdentityModel;

function detailsOf({ config }: Forum, { issuer, email, username, groups }: Claims) {
  const provider = sourceOf(config, issuer)?.key ?? '';
  const names = [...new Set(groups.map((name) => groupName(provider, name)))]
    .filter((name) => name && name.length <= LIMITS.groupName.max)
    .sort()
    .slice(0, LIMITS.groups);
  return {
    label: truncate(cleanLine(email ?? username ?? ''), LIMITS.address.max),
    groupsDigest: digest(JSON.stringify([provider, names])),
    groups: names.map((name) => ({ provider, name })),
  };
}

export function isUpToDate(forum: Forum, known: Identity, claims: Claims): boolean {
  const { label, groupsDigest } = detailsOf(forum, claims);
  return known.label === label && known.groupsDigest === groupsDigest;
}

/** The directory's new address replaces its old one, which may now go to someone else. */
async function followDirectory(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  known: Identity,
  claims: Claims,
): Promise<void> {
  const account = found(await accountById(tx, known.memberId));
  const where = { id: account.id };
  if (account.leftDirectory) {
    await tx.member.update({ where, data: { leftDirectory: false } });
    await recordAudit(forum, tx, viewer, 'directory.returned', { memberId: account.id });
  }
  const address = email.safeParse(claims.email).data;
  const isTheirOwn = account.email !== null && account.email !== fold(known.label);
  if (!address || isTheirOwn || (await tx.member.count({ where: { email: address } }))) return;
  await tx.member.update({ where, data: { email: address, emailConfirmed: true } });
  await revokeLoginsAndNotify(forum, tx, viewer, account, 'address.changed');
}

export async function updateIdentity(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  claims: Claims,
): Promise<void> {
  const where = { issuer: claims.issuer, subject: claims.subject };
  const known = await tx.identity.findFirst({ where });
  if (!known) return;
  const { groups, ...details } = detailsOf(forum, claims);
  await tx.identity.updateMany({ where, data: { ...details, checkedAt: forum.now() } });
  await tx.identityGroup.deleteMany({ where });
  await tx.identityGroup.createMany({ data: groups.map((group) => ({ ...where, ...group })) });
  await updateMappedRoles(forum, tx, viewer, known.memberId);
  if (known.issuer === LDAP_KEY) await followDirectory(forum, tx, viewer, known, claims);
}

export async function addIdentity(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  memberId: number,
  claims: Claims,
): Promise<void> {
  await tx.identity.create({ data: { issuer: claims.issuer, subject: claims.subject, memberId } });
  await updateIdentity(forum, tx, viewer, claims);
}
