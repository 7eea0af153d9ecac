// Whoever registers unasked is a newcomer until further notice. Once they have enough public posts,
// that becomes a date. Someone whom staff add, invite or vouch for never is one.

import { FURTHER_NOTICE } from '../../access/standing.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { after, HOUR } from '../../base/time.js';
import { NEWCOMERS } from '../../config/limits.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { staffAction } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { isStaff, type Site } from '../site/site.js';
import { accountById, accountsById } from './lookup.js';

type Member = Pick<Account, 'id' | 'newcomerUntil'>;

/** Staff are no newcomers, whatever this says. */
export function isOnProbation(forum: Forum, { newcomerUntil }: Member): boolean {
  return newcomerUntil !== null && newcomerUntil > forum.now();
}

export function isNewcomer(forum: Forum, site: Site, member: Member): boolean {
  return isOnProbation(forum, member) && !isStaff(site, member.id);
}

/** Whether the newcomers' limits and holds apply to them. */
export function isLimited(forum: Forum, site: Site, member: Member): boolean {
  return forum.config.rateLimits && site.settings.limitNewcomers && isNewcomer(forum, site, member);
}

/** The posts by which a member earns trust. Messages do not count. */
export function publicPostsBy(authorId: number): Prisma.PostWhereInput {
  return { authorId, ...PUBLIC_POST, thread: { categoryId: { not: null } } };
}

/** Call when posts of these members have become public, or ceased to be. An established member stays one. */
export async function reviewNewcomers(
  forum: Forum,
  tx: Transaction,
  memberIds: number[],
): Promise<void> {
  const members = await accountsById(tx, memberIds);
  for (const { id } of members.filter((member) => isOnProbation(forum, member))) {
    const posts = await tx.post.findMany({
      where: publicPostsBy(id),
      select: { createdAt: true },
      orderBy: { createdAt: 'asc' },
      take: NEWCOMERS.publicPosts,
    });
    const first = posts.length === NEWCOMERS.publicPosts ? posts[0] : undefined;
    const newcomerUntil = first ? after(first.createdAt, NEWCOMERS.hours * HOUR) : FURTHER_NOTICE;
    await tx.member.updateMany({ where: { id }, data: { newcomerUntil } });
  }
}

/** Taking it back makes a newcomer only of someone who has not earned their place since. */
export function setVouched(
  forum: Forum,
  viewer: Viewer,
  id: number,
  isVouched: boolean,
): Promise<void> {
  return staffAction(forum, viewer, 'members.approve', async (tx, audit) => {
    found(await accountById(tx, id));
    await tx.member.updateMany({
      where: { id },
      data: { newcomerUntil: isVouched ? null : FURTHER_NOTICE },
    });
    await reviewNewcomers(forum, tx, [id]);
    await audit(isVouched ? 'member.vouched' : 'member.unvouched', { memberId: id });
  });
}
