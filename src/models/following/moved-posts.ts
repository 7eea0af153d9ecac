// Posts that move to another category are new to those who could not read the one that they leave.

import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { evenly, type JobKind } from '../jobs.js';
import { currentSite } from '../site/site.js';
import { keepHiddenPeriods, recordHiding } from './batches.js';

export interface SightChange {
  isHiding: boolean;
  /** The category that they leave. */
  from: number;
}

/** Nothing, for the usual move, which changes nobody's sight of them. */
export async function sightChangeOf(
  forum: Forum,
  tx: Transaction,
  from: number,
  to: number,
): Promise<SightChange | undefined> {
  const site = await currentSite(forum, tx);
  const readsOnly = (roleId: number, one: number, other: number) => {
    const { read } = rightsOf(site, [roleId]).categories;
    return read.includes(one) && !read.includes(other);
  };
  const isHiding = readsOnly(ROLE.USER, from, to);
  return isHiding || site.roles.some(({ id }) => readsOnly(id, to, from))
    ? { isHiding, from }
    : undefined;
}

export async function recordSightChange(
  forum: Forum,
  tx: Transaction,
  postIds: number[],
  { isHiding, from }: SightChange,
): Promise<void> {
  const where = { id: { in: postIds } };
  if (isHiding) return recordHiding(forum, tx, where);
  await keepHiddenPeriods(tx, where);
  await tx.post.updateMany({ where, data: { revealedAt: forum.now(), revealedFromId: from } });
}

export const SIGHT_CHANGE: JobKind<SightChange> = {
  name: 'sightChange',
  stages: [
    [
      'posts',
      evenly(1 / 2, ({ forum, tx, details }, ids) => recordSightChange(forum, tx, ids, details)),
    ],
  ],
};
