import { z } from 'zod';
import {
  categoryForm,
  createCategory,
  deleteCategory,
  editCategory,
  removalForm,
} from '../../models/categories/managing.js';
import { findCategory, readableCategories } from '../../models/categories/reading.js';
import { viewerFor } from '../../models/members/accounts.js';
import { currentSite } from '../../models/site/site.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { asList, listOf } from './lists.js';
import { asCategory, category } from './resources.js';

/** A change to a category can change what its author may do in it. */
async function readAfresh(context: Context, id: number): Promise<z.input<typeof category>> {
  const site = await currentSite(context.forum);
  const viewer = viewerFor(site, context.viewer.member, context.viewer.address);
  return asCategory({ ...context, site, viewer }, await findCategory(context.forum, viewer, id));
}

export const index = operation(
  { name: 'listCategories', summary: 'List the categories', answer: listOf(category) },
  async (context) =>
    asList(context, { items: await readableCategories(context.forum, context.viewer) }, asCategory),
);

export const show = operation(
  { name: 'getCategory', summary: 'Read a category', answer: category },
  async (context) =>
    asCategory(context, await findCategory(context.forum, context.viewer, idOf(context))),
);

export const create = operation(
  {
    name: 'createCategory',
    summary: 'Create a category; read, reply and start are role ids',
    input: categoryForm,
    answer: category,
    creates: '/categories',
  },
  async (context, input) =>
    readAfresh(context, await createCategory(context.forum, context.viewer, input)),
);

export const update = operation(
  {
    name: 'replaceCategory',
    summary: 'Replace all of a category’s settings',
    input: categoryForm,
    answer: category,
  },
  async (context, input) => {
    await editCategory(context.forum, context.viewer, idOf(context), input);
    return readAfresh(context, idOf(context));
  },
);

export const destroy = operation(
  {
    name: 'deleteCategory',
    summary: 'Delete a category, moving its threads to categoryId',
    input: removalForm,
  },
  (context, input) => deleteCategory(context.forum, context.viewer, idOf(context), input),
);

export const roles = operation(
  {
    name: 'listRoles',
    summary: 'List the roles that can be granted a category',
    answer: listOf(z.object({ id: z.int(), name: z.string() })),
  },
  ({ site }) => ({ items: site.roles, next: null }),
);
