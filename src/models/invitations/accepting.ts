// An invitation is worth what its maker's rights are when it is used.

import { ROLE } from '../../access/permissions.js';
import { rolesToInviteTo } from '../../access/policies.js';
import { loginBlockOf } from '../../access/standing.js';
import { can, type Author } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { accountById } from '../members/lookup.js';
import { viewerFor } from '../members/viewers.js';
import { currentSite } from '../site/site.js';

export interface Invited {
  id: number;
  email: string | null;
  maker: Author;
  roleIds: number[];
}

export const INVITATION_ENDED = say(
  'This invitation has been used up, has expired or was withdrawn. Ask for a new one.',
);

export function isOpen(forum: Forum, { uses, used, expiresAt }: Prisma.InvitationModel): boolean {
  return used < uses && expiresAt > forum.now();
}

/** By the digest of its secret. Looking does not spend it. */
export async function findInvitation(
  forum: Forum,
  db: Reader,
  hash?: string,
): Promise<Invited | undefined> {
  const invitation = hash && (await db.invitation.findUnique({ where: { hash } }));
  const account = invitation && (await accountById(db, invitation.makerId));
  if (!invitation || !isOpen(forum, invitation) || !account || loginBlockOf(account, forum.now()))
    return undefined;

  const site = await currentSite(forum, db);
  const maker = viewerFor(site, account, '', [], forum.now());
  if (!can(maker, 'members.invite')) return undefined;
  const promised = JSON.parse(invitation.roleIds) as number[];
  const roleIds = rolesToInviteTo(maker, site)
    .map(({ id }) => id)
    .filter((id) => promised.includes(id));
  return {
    id: invitation.id,
    email: invitation.email,
    maker: account,
    roleIds: [ROLE.USER, ...roleIds],
  };
}

/** Call in the transaction that makes the member. */
export async function spendInvitation(
  forum: Forum,
  tx: Transaction,
  hash?: string,
): Promise<Invited> {
  const invited = await findInvitation(forum, tx, hash);
  if (!invited) throw forbidden(INVITATION_ENDED);
  await tx.invitation.update({ where: { id: invited.id }, data: { used: { increment: 1 } } });
  return invited;
}
