import { z } from 'zod';
import type { Account, Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { staffAction } from '../audit/recording.js';
import { summarise } from '../threads/summary.js';
import { findSubject, keepAnAdministrator } from './authority.js';

export const deletionForm = z.object({
  posts: z.enum(['anonymise', 'remove'], 'Choose what happens to the posts.'),
});

export type Deletion = z.infer<typeof deletionForm>;

/** Other people's replies stay either way, and so does the title of a thread that has some. */
export async function eraseMember(
  forum: Forum,
  tx: Transaction,
  account: Account,
  { posts }: Deletion,
): Promise<void> {
  const authorId = account.id;
  const threads = await tx.post.groupBy({ by: ['threadId'], where: { authorId } });
  if (posts === 'remove') {
    await tx.post.deleteMany({ where: { authorId } });
    await tx.thread.updateMany({ where: { authorId, posts: { none: {} } }, data: { title: '' } });
  }
  await tx.member.delete({ where: { id: authorId } });
  await summarise(
    tx,
    threads.map(({ threadId }) => threadId),
  );
  await keepAnAdministrator(tx, account, forum.now());
}

export function deleteMember(
  forum: Forum,
  viewer: Viewer,
  id: number,
  deletion: Deletion,
): Promise<void> {
  return staffAction(forum, viewer, 'members.delete', async (tx, note) => {
    const account = await findSubject(tx, viewer, id, 'members.delete');
    await note('member.deleted', { memberId: id, detail: `posts: ${deletion.posts}` });
    await eraseMember(forum, tx, account, deletion);
  });
}
