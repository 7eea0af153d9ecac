import { z } from 'zod';
import type { Category, CategorySettings } from '../../access/category-tree.js';
import { ABILITIES, type Ability } from '../../access/permissions.js';
import { isGranted } from '../../access/rights.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found, invalid } from '../../base/refusal.js';
import { differences, staffAction } from '../audit/recording.js';
import { idempotently } from '../forms/idempotency.js';
import type { Forum } from '../forum.js';
import { endOutgrownLinks } from '../logins/staff-links.js';
import { readSite, type Site } from '../site/site.js';
import { refuseWhileDeleting } from './deletion.js';
import { settingsFrom, type CategoryInput } from './form.js';
import { insertCategory } from './insertion.js';
import { storeModerators } from './moderators.js';
import { storeAncestors } from './nesting.js';

export const orderForm = z.object({ direction: z.enum(['up', 'down'], 'Choose one.') });

export function categoryIn(site: Site, id: number): Category {
  return found(site.categories.find((category) => category.id === id));
}

/** For the audit log. */
function described(site: Site, { grants, ...settings }: CategorySettings): object {
  const holders = (ability: Ability) =>
    site.roles.filter(({ id }) => isGranted({ grants }, id, ability)).map((role) => role.name);
  return {
    ...settings,
    ...Object.fromEntries(ABILITIES.map((ability) => [ability, holders(ability)])),
  };
}

export function createCategory(
  forum: Forum,
  viewer: Viewer,
  input: CategoryInput,
): Promise<number> {
  return staffAction(forum, viewer, 'categories.manage', (tx, audit) =>
    idempotently(forum, tx, viewer, async () => {
      await refuseWhileDeleting(tx);
      const { grants, moderatorIds, ...category } = settingsFrom(await readSite(tx), input);
      const id = await insertCategory(tx, category, grants);
      await storeModerators(tx, viewer, id, moderatorIds);
      await endOutgrownLinks(tx);
      await audit('category.created', {
        detail: [category.name, differences({ moderatorIds: [] as number[] }, { moderatorIds })]
          .filter(Boolean)
          .join('; '),
      });
      return id;
    }),
  );
}

export function editCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: CategoryInput,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, audit) => {
    await refuseWhileDeleting(tx);
    const site = await readSite(tx);
    const before = categoryIn(site, id);
    const after = settingsFrom(site, input, before);
    const { grants, moderatorIds, ...columns } = after;
    if (
      after.isHeading &&
      (await tx.thread.count({ where: { categoryId: id, posts: { some: {} } }, take: 1 }))
    )
      throw invalid({
        isHeading: say('A heading holds no threads. Move them to another category first.'),
      });

    await tx.category.update({
      where: { id },
      data: { ...columns, grants: { deleteMany: {}, create: grants } },
    });
    await storeModerators(tx, viewer, id, moderatorIds);
    if (after.parentId !== before.parentId) await storeAncestors(tx);
    await endOutgrownLinks(tx);
    await audit('category.edited', {
      detail: `${before.name}; ${differences(described(site, before.own), described(site, after))}`,
    });
  });
}

export function moveCategory(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { direction }: z.infer<typeof orderForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'categories.manage', async (tx, audit) => {
    const category = found(await tx.category.findUnique({ where: { id } }));
    const { position, parentId } = category;
    const neighbour = await tx.category.findFirst({
      where: { parentId, position: direction === 'up' ? { lt: position } : { gt: position } },
      orderBy: { position: direction === 'up' ? 'desc' : 'asc' },
    });
    if (neighbour) {
      await tx.category.update({ where: { id }, data: { position: neighbour.position } });
      await tx.category.update({ where: { id: neighbour.id }, data: { position } });
    }
    await audit('category.moved', { detail: `${category.name}, ${direction}` });
  });
}
