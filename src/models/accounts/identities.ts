// The identities that members have at providers and in the directory.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, forbidden } from '../../base/refusal.js';
import { LDAP_KEY } from '../../config/ldap.js';
import type { Prisma } from '../../db/database.js';
import { email } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { proveAddress } from '../logins/first-proof.js';
import {
  isInDirectory,
  sourceOf,
  sourcesOf,
  type Claims,
  type IdentitySource,
} from '../logins/identity-sources.js';
import { demandAnotherWayIn, sensitiveChange } from '../logins/sensitive.js';
import { WAYS_IN } from '../logins/ways-in.js';
import { demandAnAdministrator } from '../members/authority.js';
import { demandConfirmed } from '../members/confirmed.js';
import { updateMappedRoles } from '../roles/mapped-roles.js';
import { addIdentity, isUpToDate, updateIdentity } from './identity-updates.js';

type Identity = Prisma.IdentityModel;

/** Whose identity this is, if anyone's. It is brought up to date. */
export async function memberWith(
  forum: Forum,
  viewer: Viewer,
  claims: Claims,
): Promise<number | undefined> {
  const { issuer, subject } = claims;
  const known = await forum.db.read.identity.findFirst({
    where: { issuer, subject },
    include: { member: true },
  });
  if (known && (known.member.leftDirectory || !isUpToDate(forum, known, claims)))
    await forum.db.write((tx) => updateIdentity(forum, tx, viewer, claims));
  return known?.memberId;
}

/** Each provider with the member's identities there, and then identities whose provider has gone. */
export async function listIdentities(
  { db, config }: Forum,
  memberId: number,
): Promise<{ key?: string; name: string; linked: Identity[] }[]> {
  const identities = await db.read.identity.findMany({ where: { memberId } });
  const from = (source?: IdentitySource) =>
    identities.filter(({ issuer }) => sourceOf(config, issuer) === source);
  return [
    ...sourcesOf(config).map((source) => ({
      key: source.key,
      name: source.name,
      linked: from(source),
    })),
    ...from(undefined).map((identity) => ({ name: identity.issuer, linked: [identity] })),
  ];
}

export async function linkIdentity(forum: Forum, viewer: Viewer, claims: Claims): Promise<void> {
  const { issuer, subject } = claims;
  const recipient = claims.isEmailVerified ? email.safeParse(claims.email).data : undefined;
  if (recipient !== memberOf(viewer).email) demandConfirmed(forum, viewer);
  await sensitiveChange(forum, viewer, 'identity.linked', async (tx, { id: memberId }) => {
    if (await tx.identity.count({ where: { issuer, subject } }))
      throw conflict(
        say(
          'That identity is already linked to an account here. Log in with it, and unlink it or delete that account first.',
        ),
      );
    if (recipient) await proveAddress(forum, tx, viewer, { memberId, recipient });
    if (issuer === LDAP_KEY) {
      if (await isInDirectory(forum.config, tx, memberId))
        throw conflict(say('This account is linked to another entry of the directory.'));
      await WAYS_IN.password.end(tx, { memberId });
    }
    await addIdentity(forum, tx, viewer, memberId, claims);
  });
}

/** Those of one issuer, or all. Not the directory's, or a member could outstay their entry. */
export function unlinkIdentities(forum: Forum, viewer: Viewer, issuer?: string): Promise<void> {
  return sensitiveChange(forum, viewer, 'identity.unlinked', async (tx, { id: memberId }) => {
    const NOT = forum.config.ldap && { issuer: LDAP_KEY };
    const { count } = await tx.identity.deleteMany({ where: { memberId, issuer, NOT } });
    if (count === 0 && issuer) throw forbidden();
    await demandAnotherWayIn(forum, tx, memberId);
    await updateMappedRoles(forum, tx, viewer, memberId);
    await demandAnAdministrator(tx, memberOf(viewer), forum.now());
  });
}
