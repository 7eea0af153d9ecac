import { demand, type Account, type Viewer } from '../../access/viewer.js';
import { notFound } from '../../base/refusal.js';
import { eraseMember } from '../accounts/erasing.js';
import { changeAccount } from '../accounts/editing.js';
import type { Forum } from '../forum.js';
import { accountAction } from '../members/authority.js';
import { pageOfAccounts } from '../members/member-list.js';
import type { Paged } from '../paging/pages.js';

export async function listApplicants(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Account>> {
  demand(viewer, 'members.approve');
  return pageOfAccounts(forum, { pending: true }, 'oldest', page);
}

/** Declining deletes the account, so the address can be registered again. */
export function decideApplication(
  forum: Forum,
  viewer: Viewer,
  id: number,
  approved: boolean,
): Promise<void> {
  return accountAction(forum, viewer, id, 'members.approve', async (tx, audit, account) => {
    if (!account.pending) throw notFound();
    await audit(approved ? 'member.approved' : 'member.declined', { memberId: id });
    if (approved) await changeAccount(forum, tx, viewer, account, { pending: false });
    else await eraseMember(forum, tx, viewer, account, { posts: 'remove' });
  });
}
