import { z } from 'zod';
import { demand, memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { ownConversations, visibleMembers } from '../../access/visibility.js';
import { fold, truncate } from '../../content/text.js';
import type { Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { say } from '../../message.js';
import { found, invalid } from '../../refusal.js';
import { listed, required } from '../fields.js';
import { AUTHOR } from '../members/authors.js';
import { spend } from '../rates.js';
import type { Thread } from '../threads/summary.js';

export const recipients = z.preprocess(
  (text) => listed(text, /[\s,，、;；]+/),
  z
    .array(
      required.overwrite((handle) => fold(handle).replace(/^@/, '')),
      'Name at least one member by their handle.',
    )
    .min(1, 'Name at least one member by their handle.')
    .max(100, 'That is too many.'),
);

export const invitationForm = z.object({ recipients });

/** Nobody, for a thread in a category. */
export async function participantsOf(db: Reader, thread: Thread): Promise<Author[]> {
  if (thread.categoryId !== null) return [];
  return db.member.findMany({
    where: { conversations: { some: { threadId: thread.id } } },
    orderBy: { id: 'asc' },
    ...AUTHOR,
  });
}

export async function findConversation(db: Reader, viewer: Viewer, id: number): Promise<Thread> {
  return found(
    await db.thread.findFirst({ where: { id, state: 'visible', ...ownConversations(viewer) } }),
  );
}

/** Brings members into a conversation, all or none. */
export async function invite(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  threadId: number,
  handles: string[],
): Promise<void> {
  demand(viewer, 'messages.send');
  const { id, handle: own } = memberOf(viewer);
  await spend(forum, tx, viewer, 'inviting');
  const members = await tx.member.findMany({
    where: { handle: { in: handles }, pending: false, ...visibleMembers(viewer) },
    include: { blocks: { where: { blockedId: id } }, conversations: { where: { threadId } } },
  });
  for (const handle of handles) {
    const member = members.find((each) => each.handle === handle);
    if (!member)
      throw invalid({
        recipients: say('Nobody has the handle @{handle}.', { handle: truncate(handle, 50) }),
      });
    if (member.blocks.length > 0)
      throw invalid({ recipients: say('@{handle} does not take messages from you.', { handle }) });
  }
  if (handles.every((handle) => handle === own))
    throw invalid({ recipients: say('Name someone other than yourself.') });
  const newcomers = members.filter(({ conversations }) => conversations.length === 0);
  await tx.participant.createMany({
    data: newcomers.map((member) => ({ threadId, memberId: member.id })),
  });
  if ((await tx.participant.count({ where: { threadId } })) > LIMITS.participants)
    throw invalid({
      recipients: say('A conversation can have at most {max} members.', {
        max: LIMITS.participants,
      }),
    });
}

export function leaveConversation(forum: Forum, viewer: Viewer, threadId: number): Promise<void> {
  return forum.db.write(async (tx) => {
    await findConversation(tx, viewer, threadId);
    await tx.participant.deleteMany({ where: { threadId, memberId: memberOf(viewer).id } });
  });
}
