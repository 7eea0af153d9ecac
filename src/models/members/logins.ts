import type { Viewer } from '../../access/viewer.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { record } from '../audit/recording.js';

/** The typed name is not kept: people type their password there. */
export async function recordFailure(
  forum: Forum,
  viewer: Viewer,
  who: Prisma.MemberWhereUniqueInput,
  detail: string,
): Promise<void> {
  await forum.db.write(async (tx) => {
    const member = await tx.member.findUnique({ where: who, select: { id: true } });
    await record(forum, tx, viewer, 'login.failed', { memberId: member?.id, detail });
  });
}
