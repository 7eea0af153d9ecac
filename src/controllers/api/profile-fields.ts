import { z } from 'zod';
import {
  AT_REGISTRATION,
  createProfileField,
  deleteProfileField,
  editProfileField,
  FIELD_KINDS,
  profileFieldForm,
  profileFieldIn,
} from '../../models/profile-fields/managing.js';
import { currentSite } from '../../models/site/site.js';
import { act, operation } from '../../web/api/endpoint.js';
import { listOf } from './lists.js';

const field = z
  .object({
    id: z.int(),
    name: z.string(),
    kind: z.string().meta({ enum: [...FIELD_KINDS] }),
    choices: z.array(z.string()),
    isPublic: z.boolean(),
    atRegistration: z.string().meta({ enum: [...AT_REGISTRATION] }),
  })
  .meta({ id: 'ProfileField' });

export const index = operation(
  {
    name: 'listProfileFields',
    summary: 'List the fields that the owner has added to profiles',
    response: listOf(field),
  },
  ({ site }) => ({ items: site.profileFields, next: null }),
);

export const show = operation(
  { name: 'getProfileField', summary: 'Read a profile field', response: field },
  ({ site, pathId }) => profileFieldIn(site, pathId()),
);

export const create = operation(
  {
    name: 'createProfileField',
    summary: 'Add a profile field',
    input: profileFieldForm,
    response: field,
    creates: '/profile-fields',
  },
  async ({ forum, viewer }, input) => {
    const id = await createProfileField(forum, viewer, input);
    return profileFieldIn(await currentSite(forum), id);
  },
);

export const update = operation(
  {
    name: 'editProfileField',
    summary: 'Change a profile field',
    input: profileFieldForm.partial(),
    response: field,
  },
  async ({ forum, viewer, pathId }, input) => {
    await editProfileField(forum, viewer, pathId(), input);
    return profileFieldIn(await currentSite(forum), pathId());
  },
);

export const destroy = act(
  'deleteProfileField',
  'Delete a profile field, with what members filled in',
  deleteProfileField,
);
