import { say, type Message } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import {
  createProfileField,
  deleteProfileField,
  editProfileField,
  profileFieldForm,
  profileFieldIn,
} from '../../models/profile-fields/managing.js';
import type { Controller } from '../../web/context.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';

const back = (notice: Message): ControllerResult => redirect('/admin/profile-fields', notice);

export const index: Controller = () => page('admin/profile-fields/index');

export const compose: Controller = () =>
  page('admin/profile-fields/form', { field: { choices: [] } });

export const create: Controller = async ({ forum, viewer, body }) => {
  await createProfileField(forum, viewer, parse(profileFieldForm, body));
  return back(say('The field has been saved.'));
};

export const edit: Controller = ({ site, pathId }) =>
  page('admin/profile-fields/form', { field: profileFieldIn(site, pathId()) });

export const update: Controller = async ({ forum, viewer, pathId, body }) => {
  await editProfileField(forum, viewer, pathId(), parse(profileFieldForm, body));
  return back(say('The field has been saved.'));
};

export const destroy: Controller = async ({ forum, viewer, pathId }) => {
  await deleteProfileField(forum, viewer, pathId());
  return back(say('The field has been deleted.'));
};
