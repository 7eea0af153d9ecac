import { z } from 'zod';
import { ABILITIES } from '../../access/permissions.js';
import { say } from '../../base/message.js';
import {
  accessInside,
  categoryForm,
  grantsOf,
  PRESETS,
  type CategoryInput,
} from '../../models/categories/form.js';
import { categoryDeletionForm, deleteCategory } from '../../models/categories/deletion.js';
import {
  categoryIn,
  createCategory,
  editCategory,
  moveCategory,
  orderForm,
} from '../../models/categories/managing.js';
import {
  canAppointModerators,
  moderatorIdsIn,
  moderatorsOf,
} from '../../models/categories/moderators.js';
import { id, parse } from '../../models/forms/fields.js';
import type { Context, Controller } from '../../web/context.js';
import { page, redirect, sameForm, type ControllerResult } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';

export const index: Controller = () => page('admin/categories/index');

const start = z.object({
  preset: z.enum(['public', 'members', 'announcements', 'staff']).catch('public'),
  parent: id().optional().catch(undefined),
});

/** A preset's button brings the form back with its boxes ticked, and all else as it was typed. */
function withPreset({ body }: Context): ControllerResult {
  const { preset } = start.parse(body);
  const { isPublic, ...holders } = PRESETS[preset];
  for (const ability of ABILITIES) body[ability] = holders[ability].map(String);
  body.isPublic = isPublic ? 'on' : undefined;
  return sameForm({ preset });
}

async function inputOf({ forum, body }: Context): Promise<CategoryInput> {
  return parse(categoryForm, { ...body, moderatorIds: await moderatorIdsIn(forum.db.read, body) });
}

export const compose: Controller = ({ site, viewer, query }) => {
  const { preset, parent } = start.parse(query);
  const inherited = query.preset ? undefined : accessInside(site, parent);
  return page('admin/categories/form', {
    category: {
      isPublic: PRESETS[preset].isPublic,
      grants: grantsOf(PRESETS[preset]),
      ...inherited,
      parentId: parent,
    },
    preset: inherited?.isPublic === false ? undefined : preset,
    parents: site.categories,
    moderators: canAppointModerators(viewer) && [],
  });
};

export const create: Controller = async (context) => {
  if (context.body.preset) return withPreset(context);
  await createCategory(context.forum, context.viewer, await inputOf(context));
  return redirect('/admin/categories', say('The category has been created.'));
};

export const edit: Controller = async ({ forum, site, viewer, pathId }) => {
  const category = categoryIn(site, pathId());
  return page('admin/categories/form', {
    category: category.own,
    isNarrowed: category.own.isPublic && !category.isPublic,
    parents: site.categories.filter(({ path }) => !path.includes(category.id)),
    moderators: canAppointModerators(viewer) && (await moderatorsOf(forum.db.read, site, category)),
  });
};

export const update: Controller = async (context) => {
  await editCategory(context.forum, context.viewer, context.pathId(), await inputOf(context));
  return redirect('/admin/categories', say('The category has been saved.'));
};

export const move: Controller = async ({ forum, viewer, pathId, body }) => {
  await moveCategory(forum, viewer, pathId(), parse(orderForm, body));
  return redirect('/admin/categories');
};

export const confirmDeletion: Controller = ({ site, pathId }) => {
  const category = categoryIn(site, pathId());
  return page('admin/categories/deletion', {
    category,
    hasChildren: site.categories.some(({ parentId }) => parentId === category.id),
    others: site.categories.filter((other) => other !== category && !other.isHeading),
  });
};

export const destroy = mayBeLong(async ({ forum, viewer, pathId, body }) => {
  await deleteCategory(forum, viewer, pathId(), parse(categoryDeletionForm, body));
  return redirect('/admin/categories', say('The category has been deleted.'));
});
