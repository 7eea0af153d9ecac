import { z } from 'zod';
import { demandFresh, memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { accountAction, demandAnAdministrator } from '../members/authority.js';
import { prepareAnonymisedQuotations } from '../posts/quotations.js';
import { settingsIn } from '../site/site.js';
import { translatorIn } from '../site/wording.js';
import { TABLES } from '../tables/tables.js';
import { refreshSummaries } from '../threads/summary.js';

export const deletionForm = z.object({
  posts: z.enum(['anonymise', 'remove'], 'Choose what happens to the posts.'),
});

export type Deletion = z.infer<typeof deletionForm>;

/** Other people's replies stay either way. Posts that are to go, but are not among the `erased`, stay for moderators. */
export async function eraseMember(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  account: Account,
  { posts }: Deletion,
  erased: Prisma.PostWhereInput = {},
): Promise<void> {
  const authorId = account.id;
  const threads = await tx.thread.findMany({
    where: { OR: [{ authorId }, { posts: { some: { authorId } } }] },
    select: { id: true },
  });
  for (const { deletion } of TABLES)
    if (typeof deletion === 'function') await deletion(tx, authorId);
  if (posts === 'remove') {
    const shown = await tx.post.findMany({
      where: { authorId, ...PUBLIC_POST },
      select: { id: true, threadId: true },
      orderBy: [{ threadId: 'asc' }, { id: 'asc' }],
    });
    await recordEvent(
      forum,
      tx,
      viewer,
      shown.map(({ id, threadId }) => ({ type: 'post.erased', postId: id, threadId })),
    );
    await tx.post.deleteMany({ where: { authorId, ...erased } });
    const kept = { authorId, removalId: null };
    if (await tx.post.count({ where: kept })) {
      const removal = await tx.removal.create({ data: { createdAt: forum.now() } });
      await tx.post.updateMany({ where: kept, data: { removalId: removal.id } });
    }
    await tx.threadTag.deleteMany({ where: { thread: { authorId } } });
    const t = await translatorIn(tx, (await settingsIn(tx)).language);
    await tx.thread.updateMany({
      where: { authorId },
      data: {
        title: t('Thread by a former member'),
        tags: '',
      },
    });
  }
  await tx.member.delete({ where: { id: authorId } });
  await refreshSummaries(
    tx,
    threads.map(({ id }) => id),
  );
  await demandAnAdministrator(tx, account, forum.now());
  await recordEvent(forum, tx, viewer, { type: 'member.deleted', memberId: authorId });
}

export async function deleteMember(
  forum: Forum,
  viewer: Viewer,
  id: number,
  deletion: Deletion,
): Promise<void> {
  const anonymiseQuotations = await prepareAnonymisedQuotations(forum, id);
  await accountAction(forum, viewer, id, 'members.delete', async (tx, audit, account) => {
    await audit('member.deleted', { memberId: id, detail: `posts: ${deletion.posts}` });
    await anonymiseQuotations(tx);
    await eraseMember(forum, tx, viewer, account, deletion);
  });
}

export async function deleteOwnAccount(
  forum: Forum,
  viewer: Viewer,
  deletion: Deletion,
): Promise<void> {
  demandFresh(viewer);
  const account = memberOf(viewer);
  const anonymiseQuotations = await prepareAnonymisedQuotations(forum, account.id);
  await forum.db.write(async (tx) => {
    await revokeLoginsAndNotify(forum, tx, viewer, account, 'account.deleted');
    await anonymiseQuotations(tx);
    await eraseMember(forum, tx, viewer, account, deletion, { reports: { none: { open: true } } });
  });
}
