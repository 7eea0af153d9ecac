import { z } from 'zod';
import {
  digestSettingsForm,
  previewedDigest,
  saveSettings,
} from '../../models/settings/general.js';
import { previewDigest } from '../../mail/digests/letters.js';
import { operation } from '../../web/api/endpoint.js';
import { listOf } from './lists.js';

const settings = z.object({ newMemberDigest: z.string() }).meta({ id: 'DigestSettings' });

export const show = operation(
  {
    name: 'getDigestSettings',
    summary: 'Read which digest new members start with',
    response: settings,
  },
  ({ site }) => site.settings,
);

export const update = operation(
  {
    name: 'editDigestSettings',
    summary: 'Choose which digest new members start with',
    input: digestSettingsForm,
    response: settings,
  },
  async ({ forum, viewer }, input) => {
    await saveSettings(forum, viewer, input);
    return input;
  },
);

export const preview = operation(
  {
    name: 'previewDigest',
    summary: 'List what a member who has read nothing would get in a digest now',
    input: z.object({ digest: previewedDigest.default('weekly') }),
    response: listOf(
      z.object({ title: z.string(), url: z.url(), details: z.string(), excerpt: z.string() }),
    ),
  },
  async ({ forum, viewer }, { digest }) => ({
    items: (await previewDigest(forum, viewer, digest))?.entries ?? [],
    next: null,
  }),
);
