import type { Viewer } from '../../access/viewer.js';
import { uploadedIconSql, visibleMembersSql } from '../../access/visibility.js';
import { cached } from '../../base/cache.js';
import { fingerprint } from '../../base/digest.js';
import { found } from '../../base/refusal.js';
import { drawDefaultIcon } from '../../content/default-icon.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';

/** The version in the URL of a generated icon. Change it together with the drawing. */
export const DEFAULT_ICON_VERSION = 'default';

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
  const [row] = await forum.db.read.$queryRaw<{ jpeg: Buffer | null; version: string | null }[]>`
    SELECT i."jpeg", m."iconVersion" AS "version" FROM "Member" m
    LEFT JOIN "Icon" i ON i."memberId" = m."id" AND ${uploadedIconSql(viewer)}
    WHERE m."id" = ${id} AND ${visibleMembersSql(viewer)}`;
  const { jpeg, version } = found(row);
  if (jpeg && version) return { jpeg, version };
  return {
    jpeg: await cached(forum.cache, `icon ${id}`, DEFAULT_ICON_VERSION, () => drawDefaultIcon(id)),
    version: DEFAULT_ICON_VERSION,
  };
}
