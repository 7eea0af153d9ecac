// What gives a forum a face of its own.

import { z } from 'zod';
import { type Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import { staffAction } from '../audit/recording.js';
import { line, lines, many, onOrOff, paragraphs } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { storeText, TEXTS } from '../site/texts.js';
import { LOGO_NAMES } from './logos.js';
import { changeSettings } from './general.js';

const A_LINK =
  'Write each link as its words and then its address, like: Our shop https://example.org';

const link = z.preprocess(
  (value) => {
    const [, label, url] =
      (typeof value === 'string' && /^(.*\S)\s+(\S+)$/.exec(value.trim())) || [];
    return url ? { label, url } : value;
  },
  z.object(
    {
      label: line(LIMITS.linkLabel),
      url: line(LIMITS.linkAddress).refine(
        (url) =>
          /^\/(?![/\\])\S*$/.test(url) ||
          (/^(https?:\/\/|mailto:)\S+$/i.test(url) && URL.canParse(url)),
        A_LINK,
      ),
    },
    A_LINK,
  ),
);

const page = paragraphs(LIMITS.page).optional().describe('Markdown.');

export const appearanceForm = z.object({
  welcome: paragraphs(LIMITS.welcome)
    .optional()
    .describe('Markdown, shown above the latest threads.'),
  about: page,
  rules: page,
  privacy: page,
  terms: page,
  links: lines(link, LIMITS.links),
  logoOnly: onOrOff.describe('Whether the logo stands in the header without the name.'),
  stylesheet: paragraphs(LIMITS.stylesheet).optional(),
  useStylesheet: onOrOff,
});

/** What is left out stays as it is. */
export function saveAppearance(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof appearanceForm>,
): Promise<void> {
  const { links, logoOnly, useStylesheet } = input;
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    await changeSettings(tx, audit, { links, logoOnly, useStylesheet });
    for (const name of TEXTS) {
      const body = input[name];
      if (body !== undefined && (await storeText(tx, name, body)))
        await audit('text.changed', { detail: name });
    }
  });
}

export const logosForm = appearanceForm
  .pick({ logoOnly: true })
  .extend({ removedLogos: many(z.enum(LOGO_NAMES, 'Choose from the list.')) });
