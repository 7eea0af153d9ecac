import { z } from 'zod';
import { FURTHER_NOTICE } from '../../access/standing.js';
import { demand, type Account, type Viewer } from '../../access/viewer.js';
import { after, DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { changeAccount } from '../accounts/editing.js';
import { staffAction } from '../audit/recording.js';
import { optionalDays, reason } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import type { Paged } from '../paging/pages.js';
import { findSubject } from '../members/authority.js';
import { inState, pageOfAccounts } from '../members/member-list.js';
import { beginRemoval, removePosts } from '../posts/removing.js';

const FOR_SPAM = { suspendedUntil: FURTHER_NOTICE, suspensionReason: 'Spam' };

/** Without `days`, it lasts until it is lifted. */
export const suspensionForm = z.object({
  days: optionalDays,
  reason,
});

/** When a suspension or a silence ends, and how the audit log puts it. */
export function termsOf(
  forum: Forum,
  { days, reason }: z.infer<typeof suspensionForm>,
): { until: Date; detail: string } {
  return days
    ? { until: after(forum.now(), days * DAY), detail: `${reason} (${days} d)` }
    : { until: FURTHER_NOTICE, detail: reason };
}

export async function listSuspended(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Account>> {
  demand(viewer, 'members.suspend');
  return pageOfAccounts(forum, inState('suspended', forum.now()), 'name', page);
}

export async function setSuspension(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  id: number,
  suspendedUntil: Date | null,
  suspensionReason = '',
): Promise<Account> {
  const before = await findSubject(tx, viewer, id, 'members.suspend');
  await changeAccount(forum, tx, viewer, before, { suspendedUntil, suspensionReason });
  return before;
}

export function suspend(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof suspensionForm>,
): Promise<void> {
  return staffAction(forum, viewer, 'members.suspend', async (tx, audit) => {
    const { until, detail } = termsOf(forum, input);
    await setSuspension(forum, tx, viewer, id, until, input.reason);
    await audit('member.suspended', { memberId: id, detail });
  });
}

export function reinstate(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'members.suspend', async (tx, audit) => {
    await setSuspension(forum, tx, viewer, id, null);
    await audit('member.reinstated', { memberId: id });
  });
}

/** The clean-up that a member's suspension comes from. One that has been changed since is somebody's later decision. */
export async function standingCleanUp(
  tx: Transaction,
  spammerId: number,
): Promise<number | undefined> {
  if (!(await tx.member.count({ where: { id: spammerId, ...FOR_SPAM } }))) return undefined;
  return (await tx.removal.findFirst({ where: { spammerId }, orderBy: { id: 'desc' } }))?.id;
}

/**
 * A title is something they wrote too, so the threads that they started go whole. A conversation loses only their own messages.
 * Done again, it adds to the first clean-up what only this moderator can see, and one Undo serves both.
 */
export function cleanUpSpammer(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'members.suspend', async (tx, audit) => {
    const earlierId = await standingCleanUp(tx, id);
    const { suspendedUntil, suspensionReason } = FOR_SPAM;
    const before = await setSuspension(forum, tx, viewer, id, suspendedUntil, suspensionReason);
    const removalId =
      earlierId ??
      (await beginRemoval(forum, tx, viewer, {
        spammerId: id,
        spamAuthorId: id,
        priorSuspendedUntil: before.suspendedUntil,
        priorSuspensionReason: before.suspensionReason,
      }));
    const removed = await removePosts(forum, tx, viewer, removalId, { authorId: id });
    if (!earlierId || removed > 0) await audit('member.cleaned-up', { memberId: id });
  });
}
