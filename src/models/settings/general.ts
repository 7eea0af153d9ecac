import { z } from 'zod';
import { demand, type Viewer } from '../../access/viewer.js';
import { withoutUndefined } from '../../base/records.js';
import { LIMITS } from '../../config/limits.js';
import { STEMMERS } from '../../content/stems.js';
import type { Transaction } from '../../db/database.js';
import { DIGESTS, rescheduleDigests } from '../../mail/digests/schedule.js';
import { differences, staffAction, type Audit } from '../audit/recording.js';
import {
  checkbox,
  description,
  id,
  language,
  line,
  listed,
  many,
  onOrOff,
  timeZone,
  wholeNumber,
} from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { REGISTRATION_MODES, type Settings } from '../site/settings.js';
import { settingsIn, storeSettings } from '../site/site.js';
import { convertLogo, type LogoName, storeLogo } from './logos.js';

const ENDINGS = 'List file endings, like pdf, txt.';
const A_COLOUR = 'Enter a colour, like #0f6b5c.';
const A_COUNT = 'Enter a whole number from 0 to 10.';

export const settingsForm = z.object({
  name: line(LIMITS.forumName),
  description,
  removeLogo: checkbox,
  accent: z
    .string(A_COLOUR)
    .toLowerCase()
    .regex(/^#[\da-f]{6}$/, A_COLOUR),
  language,
  searchLanguage: z.enum(['', ...Object.keys(STEMMERS)], 'Choose from the list.').optional(),
  timeZone,
  registration: z.enum(REGISTRATION_MODES, 'Choose from the list.'),
  fileTypes: listed(
    /[\s,.*]+/,
    z
      .array(
        z
          .string(ENDINGS)
          .toLowerCase()
          .regex(/^[a-z\d]{1,10}$/, ENDINGS),
      )
      .max(50, ENDINGS)
      .default([]),
  ),
  quotaMegabytes: id('Enter a whole number of megabytes.', 1_000_000),
  remoteImages: onOrOff,
  guestDownloads: onOrOff,
  exportStaffNotes: onOrOff,
  guestPictures: onOrOff,
  auditAddressDays: wholeNumber('Enter a whole number from 0 to 3,650.', LIMITS.days).optional(),
  membersOnly: checkbox,
  heldPosts: z
    .string(A_COUNT)
    .trim()
    .regex(/^(\d|10)$/, A_COUNT)
    .transform(Number),
});

export const loginSettingsForm = z.object({
  registrationCaptcha: checkbox,
  secondFactorRoleIds: many(id()),
});

/** For settings that need no check beyond their form's. A logo that is named without an upload is removed. */
export async function saveSettings(
  forum: Forum,
  viewer: Viewer,
  changes: Partial<Settings>,
  logos = new Map<LogoName, Buffer | undefined>(),
): Promise<void> {
  demand(viewer, 'settings.manage');
  const pngs = new Map<LogoName, Buffer | undefined>();
  for (const [name, upload] of logos) pngs.set(name, upload && (await convertLogo(name, upload)));
  await staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    const [before, versions] = [await settingsIn(tx), {}];
    for (const [name, png] of pngs) Object.assign(versions, await storeLogo(tx, name, png));
    await changeSettings(tx, audit, { ...changes, ...versions });
    const { timeZone = before.timeZone } = changes;
    if (timeZone !== before.timeZone) await rescheduleDigests(forum, tx, timeZone);
  });
}

/** What is undefined stays as it is. */
export async function changeSettings(
  tx: Transaction,
  audit: Audit,
  given: Partial<Settings>,
): Promise<void> {
  const changes = withoutUndefined(given);
  const detail = differences(await settingsIn(tx), changes);
  await storeSettings(tx, changes);
  if (detail) await audit('settings.changed', { detail });
}

export const digestSettingsForm = z.object({
  newMemberDigest: z.enum(DIGESTS, 'Choose from the list.'),
});

export const previewedDigest = z.enum(['daily', 'weekly'], 'Choose one.');

export function countDigestReaders({ db }: Forum): Promise<number> {
  return db.read.member.count({ where: { digestDueAt: { not: null } } });
}
