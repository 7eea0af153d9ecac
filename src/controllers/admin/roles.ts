import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import {
  createRole,
  deleteRole,
  editRole,
  findRole,
  roleForm,
} from '../../models/roles/managing.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = () => page('admin/roles/index');

export const compose: Controller = () => page('admin/roles/form');

export const create: Controller = async ({ forum, viewer, body }) => {
  await createRole(forum, viewer, parse(roleForm, body));
  return redirect('/admin/roles', say('The role has been created.'));
};

export const edit: Controller = ({ site, viewer, pathId }) =>
  page('admin/roles/form', { role: findRole(site, viewer, pathId()) });

export const update: Controller = async ({ forum, viewer, pathId, body }) => {
  await editRole(forum, viewer, pathId(), parse(roleForm, body));
  return redirect('/admin/roles', say('The role has been saved.'));
};

export const confirmDeletion: Controller = ({ site, viewer, pathId }) =>
  page('admin/roles/deletion', { role: findRole(site, viewer, pathId()) });

export const destroy: Controller = async ({ forum, viewer, pathId }) => {
  await deleteRole(forum, viewer, pathId());
  return redirect('/admin/roles', say('The role has been deleted.'));
};
