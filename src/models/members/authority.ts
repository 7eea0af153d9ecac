import { ROLE, type Permission } from '../../access/permissions.js';
import { canActOn, canGrant } from '../../access/policies.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, forbidden, found, invalid, notFound } from '../../base/refusal.js';
import type { Reader, Transaction } from '../../db/database.js';
import { staffAction, type Audit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { readSite } from '../site/site.js';
import { findAccount } from './lookup.js';

// The guards around everything that staff do to an account.

export async function findSubject(
  db: Reader,
  viewer: Viewer,
  id: number,
  permission: Permission,
): Promise<Account> {
  const account = found(await findAccount(db, { id }));
  const site = await readSite(db);
  if (site.hidden.some(({ memberId }) => memberId === id)) throw notFound();
  if (canActOn(viewer, site, account, permission)) return account;
  throw forbidden(
    say(
      id === viewer.member?.id
        ? 'You cannot do this to yourself.'
        : 'You cannot do this to someone who holds rights that you lack.',
    ),
  );
}

/** A staff action on an account that the viewer has authority over. */
export function accountAction<T>(
  forum: Forum,
  viewer: Viewer,
  id: number,
  permission: Permission,
  work: (tx: Transaction, audit: Audit, account: Account) => Promise<T>,
): Promise<T> {
  return staffAction(forum, viewer, permission, async (tx, audit) =>
    work(tx, audit, await findSubject(tx, viewer, id, permission)),
  );
}

/** Returns the roles' names. */
export async function checkGrantable(
  db: Reader,
  viewer: Viewer,
  roleIds: number[],
): Promise<string[]> {
  const site = await readSite(db);
  const roles = site.roles.filter(({ id }) => roleIds.includes(id));
  if (roles.length < roleIds.length)
    throw invalid({ roleIds: say('One of these roles no longer exists.') });
  if (roleIds.some((id) => !canGrant(viewer, site, id))) {
    throw invalid(
      { roleIds: say('You cannot grant a role that holds rights that you lack.') },
      403,
    );
  }
  return roles.map(({ name }) => name);
}

/** Call after changing an account. One that is due to expire does not count. */
export async function demandAnAdministrator(
  db: Reader,
  before: Pick<Account, 'roleIds'>,
  now: Date,
): Promise<void> {
  if (!before.roleIds.includes(ROLE.ADMIN)) return;
  const active = await db.member.count({
    where: {
      roles: { some: { roleId: ROLE.ADMIN } },
      pending: false,
      disabled: false,
      leftDirectory: false,
      expiresAt: null,
      OR: [{ suspendedUntil: null }, { suspendedUntil: { lte: now } }],
    },
  });
  if (active === 0)
    throw conflict(say('This is the last administrator. Make someone else one first.'));
}
