import { ABILITIES, ROLE } from '../../access/permissions.js';
import type { Transaction } from '../../db/database.js';
import { markSiteChanged } from '../site/site.js';

/** Adds a category at the end of the list, with every ability granted to one role. */
export async function insertCategory(
  tx: Transaction,
  category: { name: string; description: string; isPublic: boolean },
  roleId: number = ROLE.USER,
): Promise<number> {
  const last = await tx.category.findFirst({ orderBy: { position: 'desc' } });
  const { id } = await tx.category.create({
    data: {
      ...category,
      position: (last?.position ?? 0) + 1,
      grants: { create: ABILITIES.map((ability) => ({ roleId, ability })) },
    },
  });
  await markSiteChanged(tx);
  return id;
}
