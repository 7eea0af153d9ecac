import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { toIcon } from '../../content/images.js';
import { fold } from '../../content/text.js';
import type { Forum } from '../../forum.js';
import { checkbox, displayName } from '../fields.js';
import { spend } from '../rates.js';
import { storeIcon } from './icons.js';

export const preferencesForm = z.object({ displayName, removeIcon: checkbox });

export async function savePreferences(
  forum: Forum,
  viewer: Viewer,
  { displayName, removeIcon }: Partial<z.infer<typeof preferencesForm>>,
  upload?: Buffer,
): Promise<void> {
  const { id } = memberOf(viewer);
  if (upload) await forum.db.write((tx) => spend(forum, tx, viewer, 'uploading'));
  const jpeg = upload && (await toIcon(upload));
  await forum.db.write(async (tx) => {
    if (displayName)
      await tx.member.update({ where: { id }, data: { displayName, nameKey: fold(displayName) } });
    if (jpeg ?? removeIcon) await storeIcon(tx, id, jpeg);
  });
}
