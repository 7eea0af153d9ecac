import { z } from 'zod';
import { OF_STAFF, ROLE } from '../../access/permissions.js';
import { can, type Author, type Viewer } from '../../access/viewer.js';
import { audiencesOf, visibleMembers } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma } from '../../db/database.js';
import { sliced, sliceQuery, type Slice } from '../paging/cursors.js';
import { LARGEST_ID, line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { pagedWithoutTotal, type Paged } from '../paging/pages.js';
import { currentSite } from '../site/site.js';
import { AUTHOR } from './lookup.js';
import { namedLike } from './names.js';
import { isLimited } from './newcomers.js';

export interface Profile extends Author {
  bio: string;
  website: string;
  createdAt: Date;
  /** Those that the viewer may know of. */
  roleIds: number[];
  /** Their own words are kept from the viewer: by their choice, or since they are a newcomer. */
  isWithheld?: boolean;
}

export const memberQuery = sliceQuery.extend({
  q: line({ min: 0, max: LIMITS.displayName.max }).default(''),
});

const PROFILE = {
  select: {
    ...AUTHOR.select,
    bio: true,
    website: true,
    createdAt: true,
    roles: true,
    newcomerUntil: true,
    profileAudience: true,
  },
} as const;

async function profilesWhere(
  forum: Forum,
  viewer: Viewer,
  query: Omit<Prisma.MemberFindManyArgs, 'select' | 'include' | 'omit'>,
): Promise<Profile[]> {
  const site = await currentSite(forum);
  const rows = await forum.db.read.member.findMany({ ...query, ...PROFILE });
  return rows.map(({ roles, ...member }) => {
    const seesAll = member.id === viewer.member?.id || can(viewer, OF_STAFF);
    const isInAudience = audiencesOf(viewer).includes(member.profileAudience);
    const isWithheld = !seesAll && (!isInAudience || isLimited(forum, site, member));
    const isShown = (id: number) =>
      seesAll ||
      id <= ROLE.ADMIN ||
      (isInAudience && site.roles.some((role) => role.id === id && role.isPublic));
    return {
      ...member,
      ...(isWithheld && { bio: '', website: '' }),
      isWithheld,
      roleIds: roles.map(({ roleId }) => roleId).filter(isShown),
    };
  });
}

export async function findProfile(forum: Forum, viewer: Viewer, id: number): Promise<Profile> {
  return found(
    (await profilesWhere(forum, viewer, { where: { id, ...visibleMembers(viewer) } }))[0],
  );
}

/** Lists go by the audience alone: to find everyone with a readable post could mean reading every post. */
function profilesLike(viewer: Viewer, typed: string): Prisma.MemberWhereInput {
  const isListed = {
    OR: [{ profileAudience: { in: audiencesOf(viewer) } }, { id: viewer.member?.id ?? 0 }],
  };
  return { AND: [isListed, visibleMembers(viewer), namedLike(typed, 'anywhere')] };
}

export const memberListForm = z.object({
  q: memberQuery.shape.q,
  list: z.enum(['newest', 'staff']).optional().catch(undefined),
});

/** By name, unless the newest are asked for. */
export async function listProfiles(
  forum: Forum,
  viewer: Viewer,
  { q, list }: z.infer<typeof memberListForm>,
  page: number,
): Promise<Omit<Paged<Profile>, 'total'>> {
  const ids = list === 'staff' ? [...(await currentSite(forum)).staffIds].slice(0, 500) : undefined;
  return pagedWithoutTotal(page, ({ skip, take }) =>
    profilesWhere(forum, viewer, {
      where: { ...profilesLike(viewer, q), pending: false, id: { in: ids } },
      orderBy: list === 'newest' ? { id: 'desc' } : [{ nameKey: 'asc' }, { id: 'asc' }],
      skip: Math.min(skip, LARGEST_ID),
      take,
    }),
  );
}

export function sliceProfiles(
  forum: Forum,
  viewer: Viewer,
  query: z.infer<typeof memberQuery>,
): Promise<Slice<Profile>> {
  const where = { id: { gt: query.after?.id }, ...profilesLike(viewer, query.q) };
  const load = (take: number) =>
    profilesWhere(forum, viewer, { where, orderBy: { id: 'asc' }, take });
  return sliced(query, load, ({ id }) => ({ id }));
}
