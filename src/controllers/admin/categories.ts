import { ROLE } from '../../access/permissions.js';
import { say } from '../../base/message.js';
import { allAbilitiesFor } from '../../models/categories/insertion.js';
import {
  categoryForm,
  categoryIn,
  createCategory,
  deleteCategory,
  editCategory,
  moveCategory,
  orderForm,
  removalForm,
} from '../../models/categories/managing.js';
import { parse } from '../../models/core/fields.js';
import type { Controller } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { page, redirect } from '../../web/replies.js';

export const index: Controller = () => page('admin/categories/index');

export const compose: Controller = () =>
  page('admin/categories/form', {
    category: { isPublic: true, grants: allAbilitiesFor(ROLE.USER) },
  });

export const create: Controller = async ({ forum, viewer, body }) => {
  await createCategory(forum, viewer, parse(categoryForm, body));
  return redirect('/admin/categories', say('The category has been created.'));
};

export const edit: Controller = (context) =>
  page('admin/categories/form', { category: categoryIn(context.site, idOf(context)) });

export const update: Controller = async (context) => {
  await editCategory(
    context.forum,
    context.viewer,
    idOf(context),
    parse(categoryForm, context.body),
  );
  return redirect('/admin/categories', say('The category has been saved.'));
};

export const move: Controller = async (context) => {
  await moveCategory(context.forum, context.viewer, idOf(context), parse(orderForm, context.body));
  return redirect('/admin/categories');
};

export const confirmDeletion: Controller = (context) => {
  const category = categoryIn(context.site, idOf(context));
  return page('admin/categories/deletion', {
    category,
    others: context.site.categories.filter((other) => other !== category),
  });
};

export const destroy: Controller = async (context) => {
  await deleteCategory(
    context.forum,
    context.viewer,
    idOf(context),
    parse(removalForm, context.body),
  );
  return redirect('/admin/categories', say('The category has been deleted.'));
};
