import { z } from 'zod';
import { denied, memberOf, type Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import { convertImage } from '../../content/images/converting.js';
import { fold } from '../../content/text.js';
import { updateRow } from '../../db/rows.js';
import {
  checkbox,
  displayName,
  language,
  line,
  onOrOff,
  paragraphs,
  timeZone,
} from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimitUpFront } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { storeIcon } from '../members/icons.js';
import { currentSite } from '../site/site.js';

/** Left out, a choice stays. Left empty, it follows the browser or the forum. */
const orAutomatic = (choice: z.ZodType<string>) =>
  z.preprocess((value) => (value === '' ? null : value), choice.nullish());

const website = line(LIMITS.website)
  .overwrite((text) => (text && !/^[a-z][\w+-]*:(?!\d)/i.test(text) ? `https://${text}` : text))
  .refine(
    (text) =>
      !text || (/^https?:\/\/[^\s/@]+\.[^\s/@]+(\/\S*)?$/i.test(text) && URL.canParse(text)),
    'Enter a web address, like https://example.org.',
  );

export const preferencesForm = z.object({
  displayName,
  bio: paragraphs(LIMITS.bio).optional(),
  website: website.optional(),
  removeIcon: checkbox,
  language: orAutomatic(language),
  timeZone: orAutomatic(timeZone),
  theme: z.enum(['system', 'light', 'dark'], 'Choose one.').optional(),
});

export const notificationsForm = z.object({
  mailLevel: z.enum(['all', 'direct', 'none'], 'Choose one.').optional(),
  notifyOfLikes: onOrOff,
  notifyOfAnswers: onOrOff,
  mailOfQueue: onOrOff.describe('For moderators: a mail when work waits.'),
});

/** The icon that this picture would become. */
export async function makeIcon(forum: Forum, viewer: Viewer, upload: Buffer): Promise<Buffer> {
  await consumeRateLimitUpFront(forum, viewer, 'uploading');
  return convertImage('icon', upload);
}

export async function savePreferences(
  forum: Forum,
  viewer: Viewer,
  {
    removeIcon,
    ...fields
  }: Partial<z.infer<typeof preferencesForm> & z.infer<typeof notificationsForm>>,
  upload?: Buffer,
): Promise<void> {
  const { id, displayName, bio, website } = memberOf(viewer);
  // Taking words away is no writing.
  const writes = Object.entries({ displayName, bio, website }).some(([name, before]) => {
    const typed = fields[name as 'bio'];
    return typed && typed !== before;
  });
  if (viewer.isSilenced && (writes || upload)) throw denied(viewer);
  const jpeg = upload && (await makeIcon(forum, viewer, upload));
  await forum.db.write(async (tx) => {
    await tx.member.update({
      where: { id },
      data: { ...fields, nameKey: fields.displayName && fold(fields.displayName) },
    });
    if ((fields.displayName ?? displayName) !== displayName)
      await recordEvent(forum, tx, viewer, { type: 'member.renamed', memberId: id });
    if (jpeg ?? removeIcon) await storeIcon(tx, id, jpeg);
  });
}

/** The banner comes back when the owner changes it. */
export async function dismissWelcome(forum: Forum, viewer: Viewer): Promise<void> {
  const seenWelcome = (await currentSite(forum)).texts.welcome?.version ?? '';
  await forum.db.write((tx) => updateRow(tx, 'Member', memberOf(viewer).id, { seenWelcome }));
}
