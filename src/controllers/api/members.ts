import { z } from 'zod';
import { memberOf } from '../../access/viewer.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { resumeMail } from '../../mail/outbox/bounces.js';
import { isPaused } from '../../mail/outbox/subscriptions.js';
import {
  notificationsForm,
  preferencesForm,
  savePreferences,
} from '../../models/accounts/preferences.js';
import { findAccount } from '../../models/members/lookup.js';
import { isNewcomer } from '../../models/members/newcomers.js';
import { findProfile, memberQuery, sliceProfiles } from '../../models/members/profiles.js';
import { countsOf } from '../../models/posts/counts.js';
import { filledFieldsOf, parseWithValues, publishing } from '../../models/profile-fields/values.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { ownFields } from '../preferences/profile.js';
import { asList, listOf } from './lists.js';
import { asMember, instant, member } from './resources.js';

const fields = z
  .array(
    z.object({
      id: z.int(),
      name: z.string(),
      value: z.string(),
      isKeptBack: z.boolean().describe('Given for staff alone, before the field became public.'),
    }),
  )
  .describe('The profile fields that you may see. One that is not filled in is empty.');

const profile = member
  .extend({
    fields,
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
    fields,
    email: z.string().nullable(),
    permissions: z.array(z.string()),
    language: z.string().nullable(),
    timeZone: z.string().nullable(),
    mailLevel: z.string(),
    digest: z.string(),
    isMailPaused: z.boolean().describe('After a bounce.'),
    theme: z.string(),
    profileAudience: z.string(),
    notifyOfLikes: z.boolean(),
    notifyOfAnswers: z.boolean(),
    mailOfQueue: z.boolean(),
    isNewcomer: z.boolean(),
    silence: z.object({ until: instant, reason: z.string() }).nullable(),
  })
  .meta({ id: 'Me' });

async function readMe(context: Context): Promise<z.input<typeof me>> {
  const { forum, site, viewer } = context;
  const account = found(await findAccount(forum.db.read, { id: memberOf(viewer).id }));
  return {
    ...account,
    ...asMember(context, account),
    isMailPaused: isPaused(account),
    permissions: viewer.permissions,
    fields: await ownFields(context),
    isNewcomer: isNewcomer(forum, site, account),
    silence: viewer.isSilenced
      ? { until: found(account.silencedUntil), reason: account.silenceReason }
      : null,
  };
}

async function save(
  context: Context,
  changes: Parameters<typeof savePreferences>[2],
): Promise<z.input<typeof me>> {
  await savePreferences(context.forum, context.viewer, changes, context.upload);
  return readMe(context);
}

export const index = operation(
  {
    name: 'listMembers',
    summary: 'List members, or find them by name or handle',
    input: memberQuery,
    response: listOf(member),
  },
  async (context, query) =>
    asList(context, await sliceProfiles(context.forum, context.viewer, query), asMember),
);

export const show = operation(
  { name: 'getMember', summary: 'Read a profile', response: profile },
  async (context) => {
    const row = await findProfile(context.forum, context.viewer, context.pathId());
    return {
      ...asMember(context, row),
      fields: await filledFieldsOf(context.forum.db.read, context.site, context.viewer, row),
      counts: await countsOf(context.forum, context.viewer, row.id),
    };
  },
);

export const showMe = operation(
  { name: 'getMe', summary: 'Read your account', response: me },
  readMe,
);

export const updateMe = operation(
  {
    name: 'editMe',
    summary: 'Change your preferences',
    input: preferencesForm
      .omit({ removeIcon: true })
      .extend(notificationsForm.shape)
      .extend({
        fields: z
          .record(z.string(), z.string('This must be text.'))
          .describe('Profile fields, as values by id.'),
        publishedFieldIds: publishing.shape.publishedFieldIds,
      })
      .partial(),
    response: me,
  },
  async (context, { fields = {}, publishedFieldIds, ...changes }) => {
    const named = Object.fromEntries(
      Object.entries(fields).map(([id, value]) => [`field${id}`, value]),
    );
    return save(context, {
      ...changes,
      ...parseWithValues(z.object({}), await ownFields(context), { ...named, publishedFieldIds }),
    });
  },
);

export const updateIcon = operation(
  {
    name: 'setIcon',
    summary: 'Set your icon from an image',
    upload: LIMITS.iconBytes,
    response: me,
  },
  (context) => save(context, {}),
);

export const removeIcon = operation(
  { name: 'removeIcon', summary: 'Remove your icon', response: me },
  (context) => save(context, { removeIcon: true }),
);

export const resume = operation(
  { name: 'resumeMail', summary: 'Have notifications and digests mailed again after a bounce' },
  ({ forum, viewer }) => resumeMail(forum, viewer),
);
