import { z } from 'zod';
import { ABILITIES } from '../../access/permissions.js';
import { found } from '../../base/refusal.js';
import {
  categoryForm,
  holdersOf,
  PRESETS,
  type CategoryInput,
} from '../../models/categories/form.js';
import { categoryDeletionForm, deleteCategory } from '../../models/categories/deletion.js';
import { categoryIn, createCategory, editCategory } from '../../models/categories/managing.js';
import { countedCategories } from '../../models/categories/reading.js';
import { viewerFor } from '../../models/members/viewers.js';
import { currentSite } from '../../models/site/site.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { sentIn } from '../../web/params.js';
import { toItsEnd } from './jobs.js';
import { asList, listOf } from './lists.js';
import { asCategory, category } from './resources.js';

async function readCategory(context: Context, id: number): Promise<z.input<typeof category>> {
  const categories = await countedCategories(context.forum, context.viewer);
  return asCategory(context, found(categories.find((each) => each.id === id)));
}

/** A change to a category can change what its author may do in it. */
async function readAfresh(context: Context, id: number): Promise<z.input<typeof category>> {
  const site = await currentSite(context.forum);
  const viewer = viewerFor(site, context.viewer.member, context.viewer.address);
  return readCategory({ ...context, site, viewer }, id);
}

export const index = operation(
  {
    name: 'listCategories',
    summary: 'List the categories, each before those below it',
    response: listOf(category),
  },
  async (context) =>
    asList(context, { items: await countedCategories(context.forum, context.viewer) }, asCategory),
);

export const show = operation(
  { name: 'getCategory', summary: 'Read a category', response: category },
  (context) => readCategory(context, context.pathId()),
);

export const create = operation(
  {
    name: 'createCategory',
    summary: 'Create a category. Unless you say otherwise every member may use it, and no guest',
    input: categoryForm,
    response: category,
    creates: '/categories',
  },
  async (context, input) => {
    const { forum, viewer, body } = context;
    const open = { ...input, ...PRESETS.members, isPublic: input.isPublic };
    const hasGrants = ABILITIES.some((ability) => ability in body);
    return readAfresh(context, await createCategory(forum, viewer, hasGrants ? input : open));
  },
);

export const update = operation(
  {
    name: 'editCategory',
    summary: 'Change a category',
    input: categoryForm.partial(),
    response: category,
  },
  async (context, input) => {
    const { forum, site, viewer, pathId } = context;
    const { own } = categoryIn(site, pathId());
    const current: CategoryInput = {
      name: own.name,
      description: own.description,
      isPublic: own.isPublic,
      ...holdersOf(own),
    };
    await editCategory(forum, viewer, pathId(), { ...current, ...sentIn(context, input) });
    return readAfresh(context, pathId());
  },
);

export const destroy = operation(
  {
    name: 'deleteCategory',
    summary: 'Delete a category, moving its threads to categoryId',
    input: categoryDeletionForm,
  },
  ({ forum, viewer, pathId }, input) => toItsEnd(deleteCategory)(forum, viewer, pathId(), input),
);
