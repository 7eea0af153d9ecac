import { z } from 'zod';
import { ALL_PERMISSIONS, ROLE } from '../../access/permissions.js';
import { canGrant } from '../../access/policies.js';
import { withInherited, type Role } from '../../access/rights.js';
import { demand, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fold } from '../../content/text.js';
import { differences, staffAction } from '../audit/recording.js';
import { blankOr, id, line, many, onOrOff } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { idempotently } from '../forms/idempotency.js';
import { endOutgrownLinks } from '../logins/staff-links.js';
import { readSite, type Site } from '../site/site.js';

export const roleForm = z.object({
  name: line(LIMITS.roleName),
  parentId: blankOr(id()).transform((parentId) => parentId ?? null),
  isPublic: onOrOff.describe('Otherwise only staff and its holders see who has it.'),
  permissions: many(z.enum(ALL_PERMISSIONS, 'Choose from the list.')),
});

type RoleInput = z.infer<typeof roleForm>;

const isBuiltIn = (role: Role): boolean => role.id <= ROLE.ADMIN;

export function findRole(site: Site, viewer: Viewer, id: number): Role {
  demand(viewer, 'roles.manage');
  const role = found(site.roles.find((role) => role.id === id));
  if (id === ROLE.ADMIN) throw forbidden(say('ADMIN always holds every permission.'));
  if (!canGrant(viewer, site, id)) throw forbidden(say('This role holds rights that you lack.'));
  return role;
}

function check(
  site: Site,
  viewer: Viewer,
  { name, parentId, permissions }: RoleInput,
  id?: number,
): void {
  if (site.roles.some((other) => other.id !== id && fold(other.name) === fold(name))) {
    throw invalid({ name: say('Another role has this name.') });
  }
  if (permissions.some((permission) => !viewer.permissions.includes(permission))) {
    throw invalid({ permissions: say('You cannot give a role a permission that you lack.') }, 403);
  }
  if (!parentId) return;
  const ancestors = withInherited(site.roles, [parentId]);
  if (ancestors.length === 0) throw invalid({ parentId: say('Choose one of the roles.') });
  if (ancestors.some((ancestor) => ancestor.id === id))
    throw invalid({ parentId: say('A role cannot inherit from itself, even by way of others.') });
  if (!canGrant(viewer, site, parentId))
    throw invalid({ parentId: say('This role holds rights that you lack.') }, 403);
}

const rowsOf = ({ permissions }: RoleInput) => permissions.map((permission) => ({ permission }));

export function createRole(forum: Forum, viewer: Viewer, input: RoleInput): Promise<number> {
  return staffAction(forum, viewer, 'roles.manage', (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      check(await readSite(tx), viewer, input);
      const { id } = await tx.role.create({
        data: { ...input, permissions: { create: rowsOf(input) } },
      });
      await audit('role.created', { detail: `${input.name}: ${input.permissions.join(', ')}` });
      return id;
    }),
  );
}

/** A built-in role keeps its name and its parent, and is public. */
export function editRole(
  forum: Forum,
  viewer: Viewer,
  id: number,
  wanted: RoleInput,
): Promise<void> {
  return staffAction(forum, viewer, 'roles.manage', async (tx, audit) => {
    const site = await readSite(tx);
    const role = findRole(site, viewer, id);
    const input = isBuiltIn(role)
      ? { ...wanted, name: role.name, parentId: role.parentId, isPublic: true }
      : { ...wanted, isPublic: wanted.isPublic ?? role.isPublic };
    check(site, viewer, input, id);
    await tx.role.update({
      where: { id },
      data: { ...input, permissions: { deleteMany: {}, create: rowsOf(input) } },
    });
    await endOutgrownLinks(tx);
    const sorted = (role: RoleInput) => ({ ...role, permissions: role.permissions.toSorted() });
    await audit('role.edited', {
      detail: `${role.name}; ${differences(sorted(role), sorted(input))}`,
    });
  });
}

/** Its members, and roles that inherited from it, get its parent instead. */
export function deleteRole(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'roles.manage', async (tx, audit) => {
    const role = findRole(await readSite(tx), viewer, id);
    if (isBuiltIn(role)) throw forbidden(say('A built-in role cannot be deleted.'));
    await tx.role.updateMany({ where: { parentId: id }, data: { parentId: role.parentId } });
    const { parentId } = role;
    if (parentId)
      await tx.memberRole.updateMany({
        where: { roleId: id, member: { roles: { none: { roleId: parentId } } } },
        data: { roleId: parentId },
      });
    if (parentId && parentId !== ROLE.USER)
      await tx.groupRole.updateMany({ where: { roleId: id }, data: { roleId: parentId } });
    await tx.role.delete({ where: { id } });
    await audit('role.deleted', { detail: role.name });
  });
}
