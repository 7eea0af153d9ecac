import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { convertImage } from '../../content/images/converting.js';
import { fold } from '../../content/text.js';
import { checkbox, displayName, language, timeZone } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimitUpFront } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { storeIcon } from '../members/icons.js';

/** Left out, a choice stays. Left empty, it follows the browser or the forum. */
const orAutomatic = (choice: z.ZodType<string>) =>
  z.preprocess((value) => (value === '' ? null : value), choice.nullish());

export const preferencesForm = z.object({
  displayName,
  removeIcon: checkbox,
  language: orAutomatic(language),
  timeZone: orAutomatic(timeZone),
  theme: z.enum(['system', 'light', 'dark'], 'Choose one.').optional(),
});

export const mailForm = z.object({ mailLevel: z.enum(['all', 'direct', 'none'], 'Choose one.') });

export async function savePreferences(
  forum: Forum,
  viewer: Viewer,
  { removeIcon, ...fields }: Partial<z.infer<typeof preferencesForm> & z.infer<typeof mailForm>>,
  upload?: Buffer,
): Promise<void> {
  const { id, displayName } = memberOf(viewer);
  if (upload) await consumeRateLimitUpFront(forum, viewer, 'uploading');
  const jpeg = upload && (await convertImage('icon', upload));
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
