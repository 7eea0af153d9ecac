import { z } from 'zod';
import { LIMITS } from '../../config/limits.js';
import { dismissWelcome } from '../../models/accounts/preferences.js';
import { appearanceForm, saveAppearance } from '../../models/settings/appearance.js';
import { LOGOS, type LogoName } from '../../models/settings/logos.js';
import { saveProviderSettings } from '../../models/settings/providers.js';
import { saveSettings } from '../../models/settings/general.js';
import { saveSpamSettings, spamSettingsForm } from '../../models/settings/spam.js';
import { isCopy } from '../../models/site/copies.js';
import { currentSite, type Site } from '../../models/site/site.js';
import { TEXTS, type TextName } from '../../models/site/texts.js';
import { operation, type Operation } from '../../web/api/endpoint.js';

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
  { name: 'getSpamSettings', summary: 'Read the defences against spam', response: spamSettings },
  ({ site }) => site.settings,
);

export const updateSpam = operation(
  {
    name: 'editSpamSettings',
    summary: 'Change the defences against spam',
    input: spamSettingsForm,
    response: spamSettings,
  },
  async ({ forum, viewer }, input) => {
    await saveSpamSettings(forum, viewer, input);
    return (await currentSite(forum)).settings;
  },
);

const providerSettings = z
  .object({ providersOnly: z.boolean(), trustedProviders: list })
  .meta({ id: 'ProviderSettings' });

export const showProviders = operation(
  {
    name: 'getProviderSettings',
    summary: 'Read who joins and logs in through providers',
    response: providerSettings,
  },
  ({ site }) => site.settings,
);

export const updateProviders = operation(
  {
    name: 'editProviderSettings',
    summary: 'Turn the forum’s own logins off or on, or choose the trusted providers',
    input: providerSettings.partial(),
    response: providerSettings,
  },
  async ({ forum, viewer }, input) => {
    await saveProviderSettings(forum, viewer, input);
    return (await currentSite(forum)).settings;
  },
);

export const showSending = operation(
  {
    name: 'getSending',
    summary: 'Read whether mail and webhooks wait, after a restore at another address',
    response: z.object({ isPaused: z.boolean() }),
  },
  ({ forum, site }) => ({ isPaused: isCopy(forum.config, site.settings) }),
);

export const resumeSending = operation(
  { name: 'resumeSending', summary: 'Resume mail and webhooks after a restore' },
  ({ forum, viewer }) => saveSettings(forum, viewer, { restoredFrom: '' }),
);

const pages = z
  .object({
    about: z.string(),
    rules: z.string(),
    privacy: z.string(),
    terms: z.string(),
  })
  .meta({ id: 'Pages' });

const appearance = pages
  .extend({
    welcome: z.string(),
    links: z.array(z.object({ label: z.string(), url: z.string() })),
    logoOnly: z.boolean(),
    stylesheet: z.string(),
    useStylesheet: z.boolean(),
  })
  .meta({ id: 'Appearance' });

function asAppearance({ settings, texts }: Site): z.input<typeof appearance> {
  const bodies = Object.fromEntries(TEXTS.map((name) => [name, texts[name]?.body ?? '']));
  return { ...settings, ...(bodies as Record<TextName, string>) };
}

export const showPages = operation(
  { name: 'getPages', summary: 'Read the owner’s pages, as Markdown', response: pages },
  ({ site }) => asAppearance(site),
);

export const closeWelcome = operation(
  { name: 'closeWelcome', summary: 'Close the welcome banner until it changes' },
  ({ forum, viewer }) => dismissWelcome(forum, viewer),
);

export const showAppearance = operation(
  {
    name: 'getAppearance',
    summary: 'Read the pages, banner, links and stylesheet',
    response: appearance,
  },
  ({ site }) => asAppearance(site),
);

export const updateAppearance = operation(
  {
    name: 'editAppearance',
    summary: 'Change the pages, banner, links or stylesheet',
    input: appearanceForm,
    response: appearance,
  },
  async ({ forum, viewer }, input) => {
    await saveAppearance(forum, viewer, input);
    return asAppearance(await currentSite(forum));
  },
);

const capitalised = (name: string): string => name.replace(/^./, (letter) => letter.toUpperCase());

export function updateLogo(name: LogoName): Operation {
  return operation(
    {
      name: `set${capitalised(name)}`,
      summary: `Set the ${LOGOS[name].path} from an image or an SVG`,
      upload: LIMITS.iconBytes,
    },
    ({ forum, viewer, upload = Buffer.alloc(0) }) =>
      saveSettings(forum, viewer, {}, new Map([[name, upload]])),
  );
}

export function removeLogo(name: LogoName): Operation {
  return operation(
    { name: `remove${capitalised(name)}`, summary: `Remove the ${LOGOS[name].path}` },
    ({ forum, viewer }) => saveSettings(forum, viewer, {}, new Map([[name, undefined]])),
  );
}
