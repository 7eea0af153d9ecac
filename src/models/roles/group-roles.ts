// The owner's list of which group gives which role.

import { z } from 'zod';
import { rolesToInviteTo } from '../../access/policies.js';
import { demand, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found, invalid } from '../../base/refusal.js';
import { LDAP_KEY } from '../../config/ldap.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { staffAction } from '../audit/recording.js';
import { id, line, required } from '../forms/fields.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { sourcesOf } from '../logins/identity-sources.js';
import { demandAnAdministrator } from '../members/authority.js';
import { readSite } from '../site/site.js';
import { applyGroupRoles, groupName } from './mapped-roles.js';

export const groupRoleForm = z.object({
  provider: required.describe('ldap, saml, github, sso, or the word of a further OpenID provider.'),
  group: line(LIMITS.groupName),
  roleId: id('Choose from the list.'),
});

export type GroupRole = Prisma.GroupRoleModel & { members: number };

const SUGGESTIONS = 200;

/** With how many identities were in each group at their last login. */
export async function listGroupRoles(forum: Forum): Promise<GroupRole[]> {
  const db = forum.db.read;
  const rules = await db.groupRole.findMany({ orderBy: { id: 'asc' } });
  return Promise.all(
    rules.map(async (rule) => ({
      ...rule,
      members: await db.identityGroup.count({
        where: { provider: rule.provider, name: rule.group },
      }),
    })),
  );
}

/** Some that members have been seen in. */
export async function knownGroups(forum: Forum): Promise<{ provider: string; name: string }[]> {
  const groups = await forum.db.read.identityGroup.groupBy({
    by: ['provider', 'name'],
    orderBy: [{ provider: 'asc' }, { name: 'asc' }],
    take: SUGGESTIONS,
  });
  return groups;
}

async function checkRole(tx: Transaction, viewer: Viewer, roleId: number): Promise<string> {
  demand(viewer, 'settings.manage');
  const role = rolesToInviteTo(viewer, await readSite(tx)).find(({ id }) => id === roleId);
  if (!role) throw invalid({ roleId: say('Choose a role that you can grant.') });
  return role.name;
}

export function addGroupRole(
  forum: Forum,
  viewer: Viewer,
  { provider, group: typed, roleId }: z.infer<typeof groupRoleForm>,
): Promise<number> {
  return staffAction(forum, viewer, 'members.edit', (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      const role = await checkRole(tx, viewer, roleId);
      if (!sourcesOf(forum.config).some(({ key }) => key === provider))
        throw invalid({ provider: say('Choose from the list.') });
      if (provider === LDAP_KEY && !typed.includes('='))
        throw invalid({
          group: say('Give the group’s whole DN, like cn=staff,ou=groups,dc=example,dc=org.'),
        });
      const data = { provider, group: groupName(provider, typed), roleId };
      if (await tx.groupRole.count({ where: data }))
        throw invalid({ group: say('This group gives that role already.') });
      if ((await tx.groupRole.count()) >= LIMITS.groupRoles)
        throw invalid({ group: say('That is too many.') });
      const { id } = await tx.groupRole.create({ data });
      const { gained } = await applyGroupRoles(tx, { roleId });
      await audit('group-role.added', {
        detail: `${provider} ${data.group}: ${role}, +${gained.length}`,
      });
      return id;
    }),
  );
}

export function removeGroupRole(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'members.edit', async (tx, audit) => {
    const { provider, group, roleId } = found(await tx.groupRole.findUnique({ where: { id } }));
    const role = await checkRole(tx, viewer, roleId);
    await tx.groupRole.delete({ where: { id } });
    const { lost } = await applyGroupRoles(tx, { roleId });
    await demandAnAdministrator(tx, { roleIds: [roleId] }, forum.now());
    await audit('group-role.removed', { detail: `${provider} ${group}: ${role}, −${lost.length}` });
  });
}
