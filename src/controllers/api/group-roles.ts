import { z } from 'zod';
import { found } from '../../base/refusal.js';
import type { Forum } from '../../models/forum.js';
import {
  addGroupRole,
  groupRoleForm,
  listGroupRoles,
  removeGroupRole,
  type GroupRole,
} from '../../models/roles/group-roles.js';
import { act, operation } from '../../web/api/endpoint.js';
import { listOf } from './lists.js';

const groupRole = z
  .object({
    id: z.int(),
    provider: z.string(),
    group: z.string(),
    roleId: z.int(),
    members: z.int().describe('How many were in the group at their last login.'),
  })
  .meta({ id: 'GroupRole' });

async function find(forum: Forum, wanted: number): Promise<GroupRole> {
  return found((await listGroupRoles(forum)).find(({ id }) => id === wanted));
}

export const index = operation(
  {
    name: 'listGroupRoles',
    summary: 'List the groups that give a role',
    response: listOf(groupRole),
  },
  async ({ forum }) => ({ items: await listGroupRoles(forum), next: null }),
);

export const show = operation(
  { name: 'getGroupRole', summary: 'Read which role a group gives', response: groupRole },
  ({ forum, pathId }) => find(forum, pathId()),
);

export const create = operation(
  {
    name: 'addGroupRole',
    summary: 'Have a group of the directory or of a provider give a role',
    input: groupRoleForm,
    response: groupRole,
    creates: '/group-roles',
  },
  async ({ forum, viewer }, input) => find(forum, await addGroupRole(forum, viewer, input)),
);

export const destroy = act('removeGroupRole', 'Stop a group from giving a role', removeGroupRole);
