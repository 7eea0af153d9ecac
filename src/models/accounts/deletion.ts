import { z } from 'zod';
import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { found } from '../../base/refusal.js';
import type { Forum } from '../forum.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { accountAction } from '../members/authority.js';
import { findQuotations } from '../posts/quotations.js';
import { eraseMember } from './erasing.js';

export const deletionForm = z.object({
  posts: z.enum(['anonymise', 'remove'], 'Choose what happens to the posts.'),
});

type Deletion = z.infer<typeof deletionForm>;

export async function deleteMember(
  forum: Forum,
  viewer: Viewer,
  id: number,
  deletion: Deletion,
): Promise<void> {
  const quotations = await findQuotations(forum, id);
  await accountAction(forum, viewer, id, 'members.delete', async (tx, audit, account) => {
    await audit('member.deleted', { memberId: id, detail: `posts: ${deletion.posts}` });
    await eraseMember(forum, tx, viewer, account, deletion, await quotations(tx));
  });
}

export async function deleteOwnAccount(
  forum: Forum,
  viewer: Viewer,
  deletion: Deletion,
): Promise<void> {
  demandFresh(viewer);
  const account = memberOf(viewer);
  const quotations = await findQuotations(forum, account.id);
  await forum.db.write(async (tx) => {
    // Another request may have begun to delete it, and a second job could never end.
    found(await tx.member.findUnique({ where: { id: account.id, disabled: false } }));
    await revokeLoginsAndNotify(forum, tx, viewer, account, 'account.deleted');
    const erasure = { ...deletion, keepsReported: true };
    await eraseMember(forum, tx, viewer, account, erasure, await quotations(tx));
  });
}
