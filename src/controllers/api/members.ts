import { z } from 'zod';
import { memberOf } from '../../access/viewer.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import {
  notificationsForm,
  preferencesForm,
  savePreferences,
} from '../../models/accounts/preferences.js';
import { findProfile, memberQuery, sliceProfiles } from '../../models/members/authors.js';
import { findAccount } from '../../models/members/lookup.js';
import { isNewcomer } from '../../models/members/newcomers.js';
import { countsOf } from '../../models/posts/counts.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { asList, listOf } from './lists.js';
import { asMember, instant, member } from './resources.js';

const profile = member
  .extend({
    counts: z
      .object({
        posts: z.int(),
        threads: z.int(),
        likes: z.int(),
        answers: z.int(),
        isCut: z.boolean(),
      })
      .describe('Of the posts that you can see. With `isCut`, only the latest were counted.'),
  })
  .meta({ id: 'Profile' });

const me = member
  .extend({
    email: z.string().nullable(),
    permissions: z.array(z.string()),
    language: z.string().nullable(),
    timeZone: z.string().nullable(),
    mailLevel: z.string(),
    theme: z.string(),
    notifyOfLikes: z.boolean(),
    notifyOfAnswers: z.boolean(),
    mailOfQueue: z.boolean(),
    isNewcomer: z.boolean(),
    silence: z.object({ until: instant, reason: z.string() }).nullable(),
  })
  .meta({ id: 'Me' });

async function readMe(context: Context): Promise<z.input<typeof me>> {
  const { forum, viewer } = context;
  const account = found(await findAccount(forum.db.read, { id: memberOf(viewer).id }));
  return {
    ...account,
    ...asMember(context, account),
    permissions: viewer.permissions,
    isNewcomer: isNewcomer(forum, context.site, account),
    silence: viewer.isSilenced
      ? { until: found(account.silencedUntil), reason: account.silenceReason }
      : null,
  };
}

async function save(
  context: Context,
  changes: Partial<z.infer<typeof preferencesForm>>,
): Promise<z.input<typeof me>> {
  await savePreferences(context.forum, context.viewer, changes, context.upload);
  return readMe(context);
}

export const index = operation(
  {
    name: 'listMembers',
    summary: 'List members, or find them by name or handle',
    input: memberQuery,
    answer: listOf(member),
  },
  async (context, query) =>
    asList(context, await sliceProfiles(context.forum, context.viewer, query), asMember),
);

export const show = operation(
  { name: 'getMember', summary: 'Read a profile', answer: profile },
  async (context) => {
    const row = await findProfile(context.forum, context.viewer, idOf(context));
    return {
      ...asMember(context, row),
      counts: await countsOf(context.forum, context.viewer, row.id),
    };
  },
);

export const showMe = operation(
  { name: 'getMe', summary: 'Read your account', answer: me },
  readMe,
);

export const updateMe = operation(
  {
    name: 'editMe',
    summary: 'Change your preferences',
    input: preferencesForm.omit({ removeIcon: true }).extend(notificationsForm.shape).partial(),
    answer: me,
  },
  save,
);

export const updateIcon = operation(
  { name: 'setIcon', summary: 'Set your icon from an image', upload: LIMITS.iconBytes, answer: me },
  (context) => save(context, {}),
);

export const removeIcon = operation(
  { name: 'removeIcon', summary: 'Remove your icon', answer: me },
  (context) => save(context, { removeIcon: true }),
);
