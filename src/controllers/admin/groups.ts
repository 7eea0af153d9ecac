import { rolesToInviteTo } from '../../access/policies.js';
import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { sourcesOf } from '../../models/logins/identity-sources.js';
import {
  addGroupRole,
  groupRoleForm,
  knownGroups,
  listGroupRoles,
  removeGroupRole,
} from '../../models/roles/group-roles.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

const HERE = '/admin/logins/groups';

export const index: Controller = async ({ forum, site, viewer }) => {
  const sources = sourcesOf(forum.config);
  const nameOf = (provider: string) =>
    sources.find(({ key }) => key === provider)?.name ?? provider;
  return page('admin/groups', {
    mappings: (await listGroupRoles(forum)).map((mapping) => ({
      ...mapping,
      source: nameOf(mapping.provider),
      role: site.roles.find(({ id }) => id === mapping.roleId)?.name,
    })),
    known: (await knownGroups(forum)).map(({ provider, name }) => ({
      name,
      source: nameOf(provider),
    })),
    sources: sources.map(({ key, name }) => ({ id: key, name })),
    roles: rolesToInviteTo(viewer, site),
  });
};

export const create: Controller = async ({ forum, viewer, body }) => {
  await addGroupRole(forum, viewer, parse(groupRoleForm, body));
  return redirect(HERE, say('Members of that group now get the role.'));
};

export const destroy: Controller = async ({ forum, viewer, pathId }) => {
  await removeGroupRole(forum, viewer, pathId());
  return redirect(HERE, say('That group no longer gives the role.'));
};
