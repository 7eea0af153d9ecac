import { ABILITIES, ROLE } from '../../access/permissions.js';
import { say } from '../../base/message.js';
import { conflict } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { storeAncestors } from './nesting.js';

type Grants = { roleId: number; ability: string }[];

export function allAbilitiesFor(roleId: number): Grants {
  return ABILITIES.map((ability) => ({ roleId, ability }));
}

/** Adds a category at the end of the list. */
export async function insertCategory(
  tx: Transaction,
  category: Omit<Prisma.CategoryCreateManyInput, 'position'>,
  grants: Grants = allAbilitiesFor(ROLE.USER),
): Promise<number> {
  if ((await tx.category.count()) >= LIMITS.categories)
    throw conflict(
      say('A forum can have at most {count} categories. Delete one before you add another.', {
        count: LIMITS.categories,
      }),
    );
  const last = await tx.category.findFirst({ orderBy: { position: 'desc' } });
  const { id } = await tx.category.create({
    data: {
      ...category,
      position: (last?.position ?? 0) + 1,
      grants: { create: grants },
    },
  });
  if (category.parentId) await storeAncestors(tx);
  return id;
}
