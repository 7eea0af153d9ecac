import { readFile } from 'node:fs/promises';
import type { Viewer } from '../../access/viewer.js';
import { admittedMembers, membersWithVisibleIcon } from '../../access/visibility.js';
import { fingerprint } from '../../base/digest.js';
import { packagePath } from '../../base/files.js';
import { found } from '../../base/refusal.js';
import { defaultIconFile } from '../../content/default-icon.js';
import type { Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { m, orNull, select, table } from '../../db/select.js';
import type { Forum } from '../forum.js';

/** The version in the URL of a generated icon. Change it together with the drawing. */
export const DEFAULT_ICON_VERSION = 'default2';

/** Without a picture, the member gets the generated icon again. */
export async function storeIcon(tx: Transaction, memberId: number, jpeg?: Buffer): Promise<void> {
  await tx.icon.deleteMany({ where: { memberId } });
  if (jpeg)
    await tx.icon.create({
      data: { memberId, jpeg: new Uint8Array(jpeg) },
      select: { memberId: true },
    });
  await tx.member.update({
    where: { id: memberId },
    data: { iconVersion: jpeg ? fingerprint(jpeg) : null },
  });
}

export async function findIcon(
  forum: Forum,
  viewer: Viewer,
  id: number,
): Promise<{ jpeg: Buffer; version: string }> {
  const icon = table('Icon');
  const [row] = await forum.db.read.rows(
    select({ jpeg: orNull(icon.jpeg), version: m.iconVersion })`FROM ${m}
      LEFT JOIN ${icon} ON ${icon.memberId} = ${m.id} AND ${matches(m, membersWithVisibleIcon(viewer))}
      WHERE ${m.id} = ${id} AND ${matches(m, admittedMembers(viewer))}`,
  );
  const { jpeg, version } = found(row);
  if (jpeg && version) return { jpeg, version };
  return {
    jpeg: await readFile(packagePath(defaultIconFile(id))),
    version: DEFAULT_ICON_VERSION,
  };
}
