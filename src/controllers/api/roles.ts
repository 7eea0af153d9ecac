import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { createRole, editRole, findRole, roleForm } from '../../models/roles/managing.js';
import { currentSite } from '../../models/site/site.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { sentIn } from '../../web/params.js';
import { listOf } from './lists.js';

const role = z
  .object({
    id: z.int(),
    name: z.string(),
    isPublic: z.boolean(),
    parentId: z.int().nullable(),
    permissions: z.array(z.string()).describe('Its own, without those that it inherits.'),
  })
  .meta({ id: 'Role' });

async function readRole({ forum }: Context, id: number): Promise<z.input<typeof role>> {
  return found((await currentSite(forum)).roles.find((each) => each.id === id));
}

export const index = operation(
  {
    name: 'listRoles',
    summary: 'List the roles that can be granted a category',
    response: listOf(role.pick({ id: true, name: true, isPublic: true })),
  },
  ({ site }) => ({ items: site.roles, next: null }),
);

export const show = operation(
  { name: 'getRole', summary: 'Read a role', response: role },
  (context) => readRole(context, context.pathId()),
);

export const create = operation(
  {
    name: 'createRole',
    summary: 'Create a role',
    input: roleForm,
    response: role,
    creates: '/roles',
  },
  async (context, input) =>
    readRole(context, await createRole(context.forum, context.viewer, input)),
);

export const update = operation(
  { name: 'editRole', summary: 'Change a role', input: roleForm.partial(), response: role },
  async (context, input) => {
    const { forum, site, viewer, pathId } = context;
    const { id, ...current } = findRole(site, viewer, pathId());
    await editRole(forum, viewer, id, { ...current, ...sentIn(context, input) });
    return readRole(context, id);
  },
);
