import { randomInt } from 'node:crypto';
import type { Permission } from '../../access/permissions.js';
import type { Rules } from '../../access/rights.js';
import type { Reader, Transaction } from '../../db/database.js';
import { cached } from '../core/caching.js';
import { LARGEST_ID } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { readSettings, type Settings } from './settings.js';

/** What every request needs and what seldom changes: settings, roles and categories. */
export interface Site extends Rules {
  settings: Settings;
  /** Part of the key of every cached page. */
  stamp?: number;
}

export const THE_SITE = { id: 1 };

/** Stands in when the database cannot be asked. */
export const BLANK_SITE: Site = { settings: readSettings('{}'), roles: [], categories: [] };

export async function settingsIn(db: Reader): Promise<Settings> {
  return readSettings((await db.site.findUniqueOrThrow({ where: THE_SITE })).settings);
}

export async function readSite(db: Reader): Promise<Site> {
  const roles = await db.role.findMany({ include: { permissions: true }, orderBy: { id: 'asc' } });
  return {
    settings: await settingsIn(db),
    roles: roles.map((role) => ({
      ...role,
      permissions: role.permissions.map(({ permission }) => permission as Permission),
    })),
    categories: await db.category.findMany({
      select: { id: true, name: true, description: true, isPublic: true, grants: true },
      orderBy: [{ position: 'asc' }, { id: 'asc' }],
    }),
  };
}

/** One small query, unless the site has changed since this node last looked. */
export async function currentSite(forum: Forum, db = forum.db.read): Promise<Site> {
  const [row] = await db.$queryRaw<
    { version: number; stamp: number }[]
  >`SELECT "version", "stamp" FROM "Site"`;
  return {
    ...(await cached(forum, `site:${row?.version ?? 0}`, () => readSite(db))),
    stamp: row?.stamp,
  };
}

/** Every transaction that changes settings, roles or categories calls this. */
export async function markSiteChanged(tx: Transaction): Promise<void> {
  await tx.site.update({ where: THE_SITE, data: { version: randomInt(LARGEST_ID) } });
}

export async function storeSettings(tx: Transaction, changes: Partial<Settings>): Promise<void> {
  const settings = JSON.stringify({ ...(await settingsIn(tx)), ...changes });
  await tx.site.update({ where: THE_SITE, data: { settings } });
  await markSiteChanged(tx);
}
