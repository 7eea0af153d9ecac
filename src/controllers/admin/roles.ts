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
import { idOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = () => page('admin/roles/index');

export const compose: Controller = () => page('admin/roles/form');

export const create: Controller = async ({ forum, viewer, body }) => {
  await createRole(forum, viewer, parse(roleForm, body));
  return redirect('/admin/roles', say('The role has been created.'));
};

export const edit: Controller = (context) =>
  page('admin/roles/form', { role: findRole(context.site, context.viewer, idOf(context)) });

export const update: Controller = async (context) => {
  await editRole(context.forum, context.viewer, idOf(context), parse(roleForm, context.body));
  return redirect('/admin/roles', say('The role has been saved.'));
};

export const confirmDeletion: Controller = (context) =>
  page('admin/roles/deletion', { role: findRole(context.site, context.viewer, idOf(context)) });

export const destroy: Controller = async (context) => {
  await deleteRole(context.forum, context.viewer, idOf(context));
  return redirect('/admin/roles', say('The role has been deleted.'));
};
