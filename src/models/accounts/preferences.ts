import { z } from 'zod';
import { denied, memberOf, type Viewer } from '../../access/viewer.js';
import { AUDIENCES } from '../../access/visibility.js';
import { LIMITS } from '../../config/limits.js';
import { convertImage } from '../../content/images/converting.js';
import { DIGESTS, scheduleDigest } from '../../mail/digests/schedule.js';
import { recordEvent } from '../events/events.js';
import {
  checkbox,
  displayName,
  language,
  line,
  onOrOff,
  paragraphs,
  timeZone,
} from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { storeIcon } from '../members/icons.js';
import { nameKeysOf } from '../members/names.js';
import { filledFieldsOf, storeValues, type FieldValues } from '../profile-fields/values.js';
import { consumeRateLimitUpFront } from '../rate-limits.js';
import { currentSite, isStaff, type Site } from '../site/site.js';
import { refuseListedWords } from '../spam/screening.js';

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
  profileAudience: z
    .enum(AUDIENCES, 'Choose one.')
    .optional()
    .describe('Who sees your bio, website, fields and roles.'),
  removeIcon: checkbox,
  language: orAutomatic(language),
  timeZone: orAutomatic(timeZone),
  theme: z.enum(['system', 'light', 'dark'], 'Choose one.').optional(),
});

export const notificationsForm = z.object({
  mailLevel: z
    .enum(['posts', 'all', 'direct', 'none'], 'Choose one.')
    .optional()
    .describe('`posts` is every post of what you watch.'),
  digest: z.enum(DIGESTS, 'Choose one.').optional(),
  notifyOfLikes: onOrOff,
  notifyOfAnswers: onOrOff,
  mailOfQueue: onOrOff.describe('For moderators: a mail when work waits.'),
});

/** The icon that this picture would become. */
export async function makeIcon(forum: Forum, viewer: Viewer, upload: Buffer): Promise<Buffer> {
  await consumeRateLimitUpFront(forum, viewer, 'uploading');
  return convertImage('icon', upload);
}

/** The texts that would change, by their form fields. Taking words away is no writing. */
async function newWords(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  typed: Partial<Record<'displayName' | 'bio' | 'website', string>>,
  values: FieldValues,
): Promise<[string, string][]> {
  const member = memberOf(viewer);
  const stored = await filledFieldsOf(forum.db.read, site, viewer, member);
  return [
    ...(['displayName', 'bio', 'website'] as const).map((name) => [
      name,
      typed[name],
      member[name],
    ]),
    ...stored.map(({ id, value }) => [`field${id}`, values.get(id)?.value, value]),
  ].flatMap(([field = '', text, before]) => (text && text !== before ? [[field, text]] : []));
}

export async function savePreferences(
  forum: Forum,
  viewer: Viewer,
  {
    removeIcon,
    values = new Map(),
    ...fields
  }: Partial<
    z.infer<typeof preferencesForm> & z.infer<typeof notificationsForm> & { values: FieldValues }
  >,
  upload?: Buffer,
): Promise<void> {
  const before = memberOf(viewer);
  const { id, displayName, digest, timeZone } = before;
  const site = await currentSite(forum);
  const words = await newWords(forum, site, viewer, fields, values);
  if (viewer.isSilenced && (upload ?? words.length > 0)) throw denied(viewer);
  if (!isStaff(site, id)) refuseListedWords(site.settings, words);
  const jpeg = upload && (await makeIcon(forum, viewer, upload));
  await forum.db.write(async (tx) => {
    await tx.member.update({
      where: { id },
      data: {
        ...fields,
        ...(fields.displayName && nameKeysOf(fields.displayName, memberOf(viewer).handle)),
      },
    });
    if ((fields.displayName ?? displayName) !== displayName)
      await recordEvent(forum, tx, viewer, { type: 'member.renamed', memberId: id });
    else if (
      jpeg ||
      removeIcon ||
      (['bio', 'website'] as const).some((name) => (fields[name] ?? before[name]) !== before[name])
    )
      await recordEvent(forum, tx, viewer, { type: 'member.edited', memberId: id });
    if (
      (fields.digest ?? digest) !== digest ||
      (fields.timeZone !== undefined && fields.timeZone !== timeZone)
    )
      await scheduleDigest(forum, tx, id);
    await storeValues(tx, id, values);
    if (jpeg ?? removeIcon) await storeIcon(tx, id, jpeg);
  });
}

/** The banner comes back when the owner changes it. */
export async function dismissWelcome(forum: Forum, viewer: Viewer): Promise<void> {
  const seenWelcome = (await currentSite(forum)).texts.welcome?.version ?? '';
  await forum.db.write((tx) =>
    tx.member.updateMany({ where: { id: memberOf(viewer).id }, data: { seenWelcome } }),
  );
}
