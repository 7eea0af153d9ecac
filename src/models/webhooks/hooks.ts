// What a webhook is, and what it may carry.

import { trailTo, type Category } from '../../access/category-tree.js';
import { ROLE } from '../../access/permissions.js';
import type { Viewer } from '../../access/viewer.js';
import { unseal } from '../../base/sealing.js';
import type { Prisma, Reader } from '../../db/database.js';
import { holdersOf } from '../categories/form.js';
import { admits } from '../categories/inherited-access.js';
import type { Forum } from '../forum.js';
import { viewerFor } from '../members/viewers.js';
import type { Site } from '../site/site.js';

export const WEBHOOK_EVENTS = {
  'post.created': 'A post is published',
  'post.updated': 'A post is edited',
  'post.deleted': 'A post is removed or hidden',
  'post.restored': 'A post is back',
  'thread.created': 'A thread is started',
  'thread.updated': 'A thread is changed',
  'thread.deleted': 'A thread is removed or merged away',
  'member.created': 'A member joins',
  'member.updated': 'A profile is changed',
  'member.deleted': 'A member is deleted',
  'report.created': 'A post is reported',
  'report.updated': 'A post’s reports are closed',
} as const;

export type WebhookEvent = keyof typeof WEBHOOK_EVENTS;

export const WEBHOOK_FORMATS = ['json', 'slack', 'discord'] as const;

/** Its address and secret are empty if they were sealed under another SECRET. */
export interface Webhook extends Omit<Prisma.WebhookModel, 'events' | 'categoryIds'> {
  events: WebhookEvent[];
  categoryIds: number[];
}

export async function webhooksIn(
  { config }: Forum,
  db: Reader,
  where?: Prisma.WebhookWhereInput,
): Promise<Webhook[]> {
  return (await db.webhook.findMany({ where, orderBy: { id: 'asc' } })).map((row) => ({
    ...row,
    url: unseal(config.secret, row.url) ?? '',
    secret: unseal(config.secret, row.secret) ?? '',
    events: JSON.parse(row.events) as WebhookEvent[],
    categoryIds: JSON.parse(row.categoryIds) as number[],
  }));
}

/** Whether everyone who reads the `parent` also reads this category, which is somewhere inside it. */
function isAsOpen(site: Site, category: Category, parent: Category): boolean {
  const gates = trailTo(site.categories, parent).filter(({ own }) => !own.isPublic);
  const audiences = [
    ...gates.map((gate) => holdersOf(gate).read),
    ...(site.settings.membersOnly ? [[ROLE.USER]] : []),
  ];
  return trailTo(site.categories, category)
    .slice(parent.path.length)
    .every(
      ({ own }) =>
        own.isPublic ||
        audiences.some((roleIds) => roleIds.every((roleId) => admits(site, own, roleId))),
    );
}

/** The ids of what guests read, of what the hook names, and of all inside that which is no more private. */
export function categoriesOfHook(
  site: Site,
  { categoryIds }: Pick<Webhook, 'categoryIds'>,
): number[] {
  const named = site.categories.filter(({ id }) => categoryIds.includes(id));
  return site.categories
    .filter(
      (each) =>
        (each.isPublic && !site.settings.membersOnly) ||
        named.some((parent) => each.path.includes(parent.id) && isAsOpen(site, each, parent)),
    )
    .map(({ id }) => id);
}

/** A guest who also reads the hook's categories. */
export function viewerOfHook(site: Site, hook: Webhook): Viewer {
  const guest = viewerFor(site, null, '');
  return { ...guest, categories: { ...guest.categories, read: categoriesOfHook(site, hook) } };
}

/** Guests see no profiles in a members-only forum, so there it takes a hook that was let in. */
export function carriesMembers({ settings }: Site, { categoryIds }: Webhook): boolean {
  return !settings.membersOnly || categoryIds.length > 0;
}

/** The rest of an address can be its secret. */
export function hostOf({ url }: Pick<Webhook, 'url'>): string {
  return URL.parse(url)?.host ?? '';
}
