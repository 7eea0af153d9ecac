import { z } from 'zod';
import { demand, memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { ownConversations, visibleMembers } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden, found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { truncate, typedHandle } from '../../content/text.js';
import type { Reader, Transaction } from '../../db/database.js';
import { listed, required } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { consumeRateLimit } from '../rate-limits.js';
import { recordEvent } from '../events/events.js';
import { AUTHOR } from '../members/lookup.js';
import { addNote } from '../threads/notes.js';
import type { Thread } from '../threads/summary.js';

export const recipients = listed(
  /[,，、;；،؛]|\s(?=@)/,
  z
    .array(required.overwrite(typedHandle), 'Name at least one member by their handle.')
    .min(1, 'Name at least one member by their handle.')
    .max(100, 'That is too many.'),
);

export const participantsForm = z.object({ recipients });

/** Nobody, for a thread in a category. */
export async function participantsOf(db: Reader, thread: Thread): Promise<Author[]> {
  if (thread.categoryId !== null) return [];
  return db.member.findMany({
    where: { conversations: { some: { threadId: thread.id } } },
    orderBy: { id: 'asc' },
    ...AUTHOR,
  });
}

/** Only they are told who they are. */
export async function visibleParticipants(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
): Promise<Author[]> {
  const participants = await participantsOf(db, thread);
  return participants.some(({ id }) => id === viewer.member?.id) ? participants : [];
}

export async function findConversation(db: Reader, viewer: Viewer, id: number): Promise<Thread> {
  return found(
    await db.thread.findFirst({ where: { id, state: 'visible', ...ownConversations(viewer) } }),
  );
}

/** For members who are added again, or give up what they had kept. Returns how many messages that was. */
async function releaseKept(
  tx: Transaction,
  threadId: number,
  memberIds: number[],
): Promise<number> {
  const { count } = await tx.keptMessage.deleteMany({
    where: { memberId: { in: memberIds }, post: { threadId } },
  });
  if (count > 0)
    await tx.post.updateMany({
      where: { threadId, keptFor: { none: {} } },
      data: { isKept: false },
    });
  return count;
}

/** Anyone else would show a removed member all that was written without them. */
async function refuseIfRemovedByOther(
  tx: Transaction,
  viewer: Viewer,
  threadId: number,
  { id: memberId, handle }: Author,
): Promise<void> {
  const last = await tx.threadNote.findFirst({
    where: { threadId, memberId },
    orderBy: { id: 'desc' },
  });
  if (last?.kind === 'removed' && last.actorId !== viewer.member?.id)
    throw invalid(
      { recipients: say('Only whoever removed @{handle} can add them again.', { handle }) },
      403,
    );
}

/** Brings members into a conversation, all or none. */
export async function addToConversation(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  threadId: number,
  handles: string[],
): Promise<void> {
  demand(viewer, 'messages.send');
  const { id } = memberOf(viewer);
  await consumeRateLimit(forum, tx, viewer, 'inviting');
  if (
    await tx.block.count({
      where: { blockedId: id, member: { conversations: { some: { threadId } } } },
    })
  )
    throw forbidden(
      say(
        'Someone in this conversation takes no messages from you, so you cannot add members to it.',
      ),
    );
  const known = await tx.member.findMany({
    where: {
      AND: [
        { pending: false, OR: [{ handle: { in: handles } }, { nameKey: { in: handles } }] },
        visibleMembers(viewer),
      ],
    },
    include: { blocks: { where: { blockedId: id } }, conversations: { where: { threadId } } },
  });
  const members = handles.map((handle) => {
    // A display name will do where only one member has it.
    const namesakes = known.filter(({ nameKey }) => nameKey === handle);
    const member =
      known.find((each) => each.handle === handle) ??
      (namesakes.length === 1 ? namesakes[0] : undefined);
    if (!member)
      throw invalid({
        recipients: say('Nobody has the handle @{handle}.', { handle: truncate(handle, 50) }),
      });
    if (member.blocks.length > 0)
      throw invalid({
        recipients: say('@{handle} does not take messages from you.', { handle: member.handle }),
      });
    return member;
  });
  if (members.every((member) => member.id === id))
    throw invalid({ recipients: say('Name someone other than yourself.') });
  const newcomers = [...new Set(members)].filter(({ conversations }) => conversations.length === 0);
  for (const member of newcomers) await refuseIfRemovedByOther(tx, viewer, threadId, member);
  const addedIds = newcomers.map((member) => member.id);
  await tx.participant.createMany({ data: addedIds.map((memberId) => ({ threadId, memberId })) });
  await releaseKept(tx, threadId, addedIds);
  if ((await tx.participant.count({ where: { threadId } })) > LIMITS.participants)
    throw invalid({
      recipients: say('A conversation can have at most {max} members.', {
        max: LIMITS.participants,
      }),
    });
  // Those to whom it is first written need no line.
  if (await tx.post.count({ where: { threadId }, take: 1 }))
    for (const memberId of addedIds)
      await addNote(forum, tx, threadId, { kind: 'added', memberId, actorId: id });
}

export function leaveConversation(forum: Forum, viewer: Viewer, threadId: number): Promise<void> {
  return forum.db.write(async (tx) => {
    const memberId = memberOf(viewer).id;
    // A removed member has gone already.
    if ((await releaseKept(tx, threadId, [memberId])) > 0) return;
    await findConversation(tx, viewer, threadId);
    await tx.participant.deleteMany({ where: { threadId, memberId } });
    await addNote(forum, tx, threadId, { kind: 'left', memberId });
    await recordEvent(forum, tx, viewer, { type: 'thread.left', threadId });
  });
}
