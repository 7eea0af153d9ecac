import { isDeepStrictEqual } from 'node:util';
import { asTree, type Category } from '../../access/category-tree.js';
import { OF_STAFF, ROLE, type Permission } from '../../access/permissions.js';
import { rightsOf, type Rules } from '../../access/rights.js';
import type { Hidden } from '../../access/viewer.js';
import { cached } from '../../base/cache.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Wording } from '../../i18n/translator.js';
import type { Forum } from '../forum.js';
import { siteVersion } from '../versions.js';
import { readSettings, type Settings } from './settings.js';
import { textsIn, type Texts } from './texts.js';
import { wordingIn } from './wording.js';

export type ProfileField = Omit<Prisma.ProfileFieldModel, 'choices'> & { choices: string[] };

/** What every request needs and what seldom changes: settings, roles and categories. */
export interface Site extends Rules {
  settings: Settings;
  texts: Texts;
  wording: Wording;
  profileFields: ProfileField[];
  /** Those who moderate or administer. */
  staffIds: Set<number>;
  hidden: Hidden[];
  /** Of all this. Every cached page depends on it. */
  version?: string;
}

export const THE_SITE = { id: 1 };

/** Stands in when the database cannot be asked. */
export const BLANK_SITE: Site = {
  settings: readSettings('{}'),
  texts: {},
  wording: new Map(),
  profileFields: [],
  roles: [],
  categories: [],
  staffIds: new Set(),
  hidden: [],
};

/** Those who wear the staff's badge, and category moderators. */
export function isStaff({ staffIds, categories }: Site, memberId: number): boolean {
  return (
    staffIds.has(memberId) || categories.some(({ moderatorIds }) => moderatorIds.includes(memberId))
  );
}

export function allStaffIds({ staffIds, categories }: Site): number[] {
  return [...new Set([...staffIds, ...categories.flatMap(({ moderatorIds }) => moderatorIds)])];
}

export async function settingsIn(db: Reader): Promise<Settings> {
  return readSettings((await db.site.findUniqueOrThrow({ where: THE_SITE })).settings);
}

/** Never through USER, which everyone holds. */
async function staffIdsIn(db: Reader, { roles }: Rules): Promise<Set<number>> {
  const isStaff = (id: number) =>
    rightsOf({ roles, categories: [] }, [id]).permissions.some((held) => OF_STAFF.includes(held));
  const roleIds = roles.map(({ id }) => id).filter((id) => id !== ROLE.USER && isStaff(id));
  const rows = await db.memberRole.findMany({ where: { roleId: { in: roleIds } } });
  return new Set(rows.map(({ memberId }) => memberId));
}

async function categoriesOf(db: Reader): Promise<Category[]> {
  const rows = await db.category.findMany({
    omit: { position: true, threadCount: true, postCount: true },
    include: { grants: true, moderators: true },
    orderBy: [{ position: 'asc' }, { id: 'asc' }],
  });
  return asTree(
    rows.map(({ moderators, ...row }) => ({
      ...row,
      moderatorIds: moderators.map(({ memberId }) => memberId),
    })),
  );
}

async function hiddenIn(db: Reader): Promise<Hidden[]> {
  const jobs = await db.job.findMany({ where: { hides: { not: '{}' } }, select: { hides: true } });
  return jobs.map(({ hides }) => JSON.parse(hides) as Hidden);
}

export async function readSite(db: Reader): Promise<Site> {
  const roles = await db.role.findMany({ include: { permissions: true }, orderBy: { id: 'asc' } });
  const rules = {
    roles: roles.map((role) => ({
      ...role,
      permissions: role.permissions.map(({ permission }) => permission as Permission),
    })),
    categories: await categoriesOf(db),
  };
  const profileFields = (await db.profileField.findMany({ orderBy: { id: 'asc' } })).map(
    (field) => ({
      ...field,
      choices: field.choices.split('\n').filter(Boolean),
    }),
  );
  return {
    ...rules,
    profileFields,
    settings: await settingsIn(db),
    texts: await textsIn(db),
    wording: await wordingIn(db),
    staffIds: await staffIdsIn(db, rules),
    hidden: await hiddenIn(db),
  };
}

/** One small query, unless the site has changed since this node last looked. */
export async function currentSite(forum: Forum, db = forum.db.read): Promise<Site> {
  const site = await siteVersion(db);
  return {
    version: String(site),
    ...(await cached(forum.cache, 'site', site, () => readSite(db))),
  };
}

/** Only what differs is stored, so a setting that the owner never chose follows its default. */
export async function storeSettings(tx: Transaction, changes: Partial<Settings>): Promise<void> {
  const { settings: stored } = await tx.site.findUniqueOrThrow({ where: THE_SITE });
  const before = readSettings(stored);
  const chosen = Object.entries(changes).filter(
    ([name, value]) => !isDeepStrictEqual(value, before[name as keyof Settings]),
  );
  const settings = JSON.stringify({
    ...(JSON.parse(stored) as object),
    ...Object.fromEntries(chosen),
  });
  await tx.site.update({ where: THE_SITE, data: { settings } });
}
