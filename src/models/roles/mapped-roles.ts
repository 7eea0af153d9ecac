// The roles that members have through their groups. One that staff gave is never taken away here.

import type { Account, Viewer } from '../../access/viewer.js';
import { LDAP_KEY } from '../../config/ldap.js';
import { cleanLine } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert } from '../../db/rows.js';
import { pick, returning, select, table } from '../../db/select.js';
import { sql } from '../../db/sql.js';
import { recordAudit } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { endOutgrownLinks } from '../logins/staff-links.js';

/** As it is stored and compared. Case and the spaces between its parts mean nothing in a DN. */
export function groupName(provider: string, name: string): string {
  if (provider === LDAP_KEY)
    return cleanLine(name)
      .toLowerCase()
      .replace(/ ?(?<!\\)([,=]) ?/g, '$1');
  return provider === 'github' ? cleanLine(name).toLowerCase() : cleanLine(name);
}

/** Whether it is worth asking this provider for groups. */
export async function hasGroupRoles(forum: Forum, provider: string): Promise<boolean> {
  return (await forum.db.read.groupRole.count({ where: { provider } })) > 0;
}

const [g, r, i] = [table('IdentityGroup'), table('GroupRole'), table('Identity')];
const holding = table('MemberRole');

const ENTITLED = sql`${g} JOIN ${r} ON ${r.provider} = ${g.provider} AND ${r.group} = ${g.name}
  JOIN ${i} ON ${i.issuer} = ${g.issuer} AND ${i.subject} = ${g.subject}`;

type Rows = { roleId: number }[];

/** Of one member, or of all who have or should have one role. */
export async function applyGroupRoles(
  tx: Transaction,
  scope: { memberId: number } | { roleId: number },
): Promise<{ gained: Rows; lost: Rows }> {
  const losing = sql`DELETE FROM ${holding} WHERE ${matches(holding, { isMapped: true, ...scope })} AND NOT EXISTS (
    SELECT 1 FROM ${ENTITLED} WHERE ${i.memberId} = ${holding.memberId} AND ${r.roleId} = ${holding.roleId})`;
  const lost = await tx.rows(returning(losing, pick(holding, 'roleId')));
  const entitled = select({
    memberId: i.memberId,
    roleId: r.roleId,
    isMapped: sql<boolean>`TRUE`,
  })`FROM ${ENTITLED}
    WHERE ${'memberId' in scope ? matches(i, scope) : matches(r, scope)}`;
  const gaining = sql`${insert(holding, entitled)} ON CONFLICT DO NOTHING`;
  const gained = await tx.rows(returning(gaining, pick(holding, 'roleId')));
  if (gained.length > 0) await endOutgrownLinks(tx);
  return { gained, lost };
}

/** Call after a member's identities or their groups have changed. */
export async function updateMappedRoles(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  memberId: number,
): Promise<void> {
  const { gained, lost } = await applyGroupRoles(tx, { memberId });
  if (gained.length + lost.length === 0) return;
  await recordEvent(forum, tx, { member: null }, { type: 'member.edited', memberId });
  const roles = await tx.role.findMany();
  const marked = (rows: Rows, mark: string) =>
    rows.map(({ roleId }) => mark + (roles.find(({ id }) => id === roleId)?.name ?? ''));
  const detail = [...marked(gained, '+'), ...marked(lost, '−')].join(', ');
  await recordAudit(forum, tx, { ...viewer, member: null }, 'member.regrouped', {
    memberId,
    detail,
  });
}

/** Staff's choice. A mapped role that they take away comes back at the next login, if its group is still there. */
export async function setRoles(tx: Transaction, before: Account, roleIds: number[]): Promise<void> {
  const memberId = before.id;
  const { count } = await tx.memberRole.deleteMany({
    where: { memberId, roleId: { notIn: roleIds } },
  });
  if (count > 0) await tx.identity.updateMany({ where: { memberId }, data: { groupsDigest: '' } });
  const added = roleIds.filter((roleId) => !before.roleIds.includes(roleId));
  await tx.memberRole.createMany({ data: added.map((roleId) => ({ memberId, roleId })) });
}
