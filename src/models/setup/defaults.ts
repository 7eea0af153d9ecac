import { ROLE, type Permission } from '../../access/permissions.js';
import { renderingFor } from '../../content/markdown.js';
import type { Database } from '../../db/database.js';
import { allAbilitiesFor, insertCategory } from '../categories/insertion.js';
import { INDEXING } from '../search-index/upkeep.js';
import { searchLanguageOf } from '../site/settings.js';
import { BLANK_SITE, THE_SITE } from '../site/site.js';

const BUILT_IN: Record<keyof typeof ROLE, Permission[]> = {
  USER: ['posts.write', 'posts.attach', 'messages.send', 'posts.report'],
  MODERATOR: [
    'posts.moderate',
    'threads.moderate',
    'members.invite',
    'members.approve',
    'members.suspend',
  ],
  ADMIN: [],
};

/** Gives a new database its built-in roles and first categories. */
export async function installDefaults(db: Database, mount: string): Promise<void> {
  if (await db.read.site.count()) return;
  await db.write(async (tx) => {
    if (await tx.site.count()) return;
    const stemming = searchLanguageOf(BLANK_SITE.settings);
    await tx.site.create({
      data: {
        ...THE_SITE,
        rendering: renderingFor(mount),
        indexing: INDEXING,
        stemming,
      },
    });
    // The first three rows of a new table get the ids that ROLE names.
    let parentId: number | null = null;
    for (const [name, permissions] of Object.entries(BUILT_IN)) {
      const create = permissions.map((permission) => ({ permission }));
      const role: { id: number } = await tx.role.create({
        data: { name, parentId, isPublic: true, permissions: { create } },
      });
      parentId = role.id;
    }
    await insertCategory(tx, {
      name: 'General',
      description: 'Anything that has no better place.',
      isPublic: true,
    });
    const staff = {
      name: 'Staff',
      description: 'Only moderators and administrators see this.',
      isPublic: false,
    };
    await insertCategory(tx, staff, allAbilitiesFor(ROLE.MODERATOR));
  });
}
