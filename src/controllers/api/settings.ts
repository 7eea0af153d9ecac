import { z } from 'zod';
import { saveSpamSettings, spamSettingsForm } from '../../models/administration/spam-settings.js';
import { currentSite } from '../../models/site/site.js';
import { operation } from '../../web/api/endpoint.js';

const list = z.array(z.string());

const spamSettings = z
  .object({
    limitNewcomers: z.boolean(),
    spamFilter: z.boolean(),
    hideReported: z.boolean(),
    guestReports: z.boolean(),
    heldWords: list,
    refusedWords: list,
    blockedMailDomains: list,
    blockedAddresses: list,
    question: z.string(),
    answers: list,
  })
  .meta({ id: 'SpamSettings' });

export const showSpam = operation(
  { name: 'getSpamSettings', summary: 'Read the defences against spam', answer: spamSettings },
  ({ site }) => site.settings,
);

export const updateSpam = operation(
  {
    name: 'editSpamSettings',
    summary: 'Change the defences against spam',
    input: spamSettingsForm,
    answer: spamSettings,
  },
  async ({ forum, viewer }, input) => {
    await saveSpamSettings(forum, viewer, input);
    return (await currentSite(forum)).settings;
  },
);
