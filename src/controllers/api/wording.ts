import { z } from 'zod';
import { found } from '../../base/refusal.js';
import {
  catalogueName,
  findText,
  reword,
  rewordingForm,
  textsOf,
} from '../../models/settings/rewording.js';
import { currentSite } from '../../models/site/site.js';
import { operation } from '../../web/api/endpoint.js';
import { listOf } from './lists.js';

const forumText = z
  .object({
    key: z.string(),
    english: z.string(),
    standard: z.string(),
    text: z.string().nullable().describe('The owner’s own wording.'),
  })
  .meta({ id: 'ForumText' });

export const index = operation(
  {
    name: 'listTexts',
    summary: 'List the forum’s texts in one language, with the owner’s wording',
    response: listOf(forumText),
  },
  ({ site, params }) => ({
    items: textsOf(site, found(catalogueName.safeParse(params.language).data)),
    next: null,
  }),
);

export const update = operation(
  {
    name: 'rewordText',
    summary: 'Reword one of the forum’s texts',
    input: rewordingForm,
    response: forumText,
  },
  async ({ forum, site, viewer, params }, { text }) => {
    await reword(forum, viewer, findText(site, params), text);
    return findText(await currentSite(forum), params);
  },
);
