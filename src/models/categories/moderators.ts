// The members who moderate one category.

import { z } from 'zod';
import type { Category } from '../../access/category-tree.js';
import { IN_CATEGORIES } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import { can, type Author, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { truncate, typedHandle } from '../../content/text.js';
import { SEPARATORS } from '../../content/words.js';
import type { Reader, Transaction } from '../../db/database.js';
import { listed, parse, required } from '../forms/fields.js';
import { accountsById, AUTHOR } from '../members/lookup.js';
import type { Site } from '../site/site.js';

const handles = listed(
  SEPARATORS,
  z
    .array(required.overwrite(typedHandle))
    .max(LIMITS.categoryModerators, 'That is too many.')
    .optional(),
);

/** The form names them by handle, and the API by id. */
export async function moderatorIdsIn(db: Reader, fields: unknown): Promise<number[] | undefined> {
  const { moderators } = parse(z.object({ moderators: handles }), fields);
  if (!moderators) return undefined;
  const members = await db.member.findMany({
    where: { handle: { in: moderators }, pending: false },
    ...AUTHOR,
  });
  const unknown = moderators.find((handle) => !members.some((member) => member.handle === handle));
  if (unknown !== undefined)
    throw invalid({
      moderators: say('Nobody has the handle @{handle}.', { handle: truncate(unknown, 50) }),
    });
  return members.map(({ id }) => id);
}

/** Nobody hands out a right that they lack. */
export function canAppointModerators(viewer: Viewer): boolean {
  return IN_CATEGORIES.every((permission) => can(viewer, permission));
}

/** `mayRead` is false for one who cannot read the category, and so cannot moderate it yet. */
export async function moderatorsOf(
  db: Reader,
  site: Site,
  category: Category,
): Promise<(Author & { mayRead: boolean })[]> {
  return (await accountsById(db, category.moderatorIds)).map(
    ({ id, handle, displayName, iconVersion, roleIds }) => ({
      id,
      handle,
      displayName,
      iconVersion,
      mayRead: rightsOf(site, roleIds).categories.read.includes(category.id),
    }),
  );
}

export async function storeModerators(
  tx: Transaction,
  viewer: Viewer,
  categoryId: number,
  memberIds: number[],
): Promise<void> {
  const before = await tx.categoryModerator.findMany({
    where: { categoryId },
    orderBy: { memberId: 'asc' },
  });
  if (before.map(({ memberId }) => memberId).join() === memberIds.join()) return;
  if (!canAppointModerators(viewer))
    throw forbidden(say('Only someone who moderates can choose a category’s moderators.'));
  if (
    (await tx.member.count({ where: { id: { in: memberIds }, pending: false } })) < memberIds.length
  )
    throw invalid({ moderatorIds: say('One of these members does not exist.') });

  await tx.categoryModerator.deleteMany({ where: { categoryId } });
  await tx.categoryModerator.createMany({
    data: memberIds.map((memberId) => ({ categoryId, memberId })),
  });
}
