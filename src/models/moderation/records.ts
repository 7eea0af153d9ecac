// What a moderator needs to know of a member to judge their post. Only what the viewer can see is counted.

import { canReadNotesOn } from '../../access/policies.js';
import { isSilenced, isSuspended } from '../../access/standing.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { forumPosts, moderatedPosts, PUBLIC_POST } from '../../access/visibility.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { accountsById } from '../members/lookup.js';
import { isNewcomer } from '../members/newcomers.js';
import { currentSite, type Site } from '../site/site.js';

export interface MemberRecord {
  id: number;
  roleIds: number[];
  createdAt: Date;
  isNewcomer: boolean;
  isSilenced: boolean;
  isSuspended: boolean;
  publicPosts: number;
  /** By someone else. */
  removedPosts: number;
  reportedPosts: number;
  /** Not given to category moderators. */
  notes?: number;
}

async function recordOf(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  account: Account,
): Promise<MemberRecord> {
  const db = forum.db.read;
  const { id, roleIds, createdAt } = account;
  const count = (among: Prisma.PostWhereInput, where: Prisma.PostWhereInput) =>
    db.post.count({ where: { authorId: id, AND: [among, where] } });
  return {
    id,
    roleIds,
    createdAt,
    isNewcomer: isNewcomer(forum, site, account),
    isSilenced: isSilenced(account, forum.now()),
    isSuspended: isSuspended(account, forum.now()),
    publicPosts: await count(forumPosts(viewer), PUBLIC_POST),
    removedPosts: await count(moderatedPosts(viewer), {
      removal: { OR: [{ byId: null }, { byId: { not: id } }] },
    }),
    reportedPosts: await count(moderatedPosts(viewer), { reports: { some: {} } }),
    notes: canReadNotesOn(viewer, account)
      ? await db.staffNote.count({ where: { memberId: id } })
      : undefined,
  };
}

export async function recordsOf(
  forum: Forum,
  viewer: Viewer,
  memberIds: number[],
): Promise<Map<number, MemberRecord>> {
  const site = await currentSite(forum);
  const records = new Map<number, MemberRecord>();
  for (const account of await accountsById(forum.db.read, memberIds))
    records.set(account.id, await recordOf(forum, site, viewer, account));
  return records;
}
