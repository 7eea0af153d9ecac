import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { ownConversations } from '../../access/visibility.js';
import { randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Prisma, Reader } from '../../db/database.js';
import { sliced, type Slice, type SliceQuery } from '../paging/cursors.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { recordEvent } from '../events/events.js';
import { AUTHOR } from '../members/lookup.js';
import { isLimited } from '../members/newcomers.js';
import {
  addToConversation,
  findConversation,
  participantsForm,
  recipients,
} from '../participants/participants.js';
import { needingContent, postFields, title } from '../posts/forms.js';
import { needsApproval } from '../posts/holding.js';
import { addPost } from '../posts/posting.js';
import { currentSite } from '../site/site.js';
import { countNonStaff } from '../spam/newcomer-limits.js';
import { cursorOf, olderThan, type ThreadRow } from '../threads/listing.js';
import { posterIdsOf, type Thread } from '../threads/summary.js';

export const conversationForm = needingContent(postFields.extend({ recipients, title }));

/** No moderator could check their messages first, so members whose posts are still held reach only staff. */
async function demandApprovedMember(
  forum: Forum,
  db: Reader,
  viewer: Viewer,
  thread: Thread,
): Promise<void> {
  const site = await currentSite(forum, db);
  if (
    (await needsApproval(db, site, viewer)) &&
    (await countNonStaff(db, site, viewer, thread)) > 0
  )
    throw forbidden(
      say(
        'Until your first posts have been approved, you can start conversations only with staff.',
      ),
    );
}

/** Returns the first message's id. */
export function startConversation(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof conversationForm>,
  formKey = randomToken(),
): Promise<number> {
  const { title, recipients } = input;
  const memberId = memberOf(viewer).id;
  return addPost(forum, viewer, input, [formKey], async (tx) => {
    const thread = await tx.thread.create({
      data: {
        title,
        authorId: memberId,
        lastPostAt: forum.now(),
        participants: { create: { memberId } },
      },
    });
    await addToConversation(forum, tx, viewer, thread.id, recipients);
    await demandApprovedMember(forum, tx, viewer, thread);
    return thread;
  });
}

export function addParticipants(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { recipients }: z.infer<typeof participantsForm>,
): Promise<void> {
  return forum.db.write(async (tx) => {
    const [thread, site] = [await findConversation(tx, viewer, id), await currentSite(forum, tx)];
    const before = await countNonStaff(tx, site, viewer, thread);
    await addToConversation(forum, tx, viewer, id, recipients);
    if ((await countNonStaff(tx, site, viewer, thread)) > before) {
      await demandApprovedMember(forum, tx, viewer, thread);
      // What they have written to staff was not limited.
      if (isLimited(forum, site, memberOf(viewer)))
        throw forbidden(say('New members can add only staff to a conversation.'));
    }
    await recordEvent(forum, tx, viewer, { type: 'thread.joined', threadId: id });
  });
}

async function rowsOf(
  forum: Forum,
  viewer: Viewer,
  more: Prisma.ThreadWhereInput,
  window: { skip?: number; take: number },
): Promise<ThreadRow[]> {
  const threads = await forum.db.read.thread.findMany({
    where: { state: 'visible', ...ownConversations(viewer), ...more },
    include: { participants: { select: { member: AUTHOR } } },
    orderBy: [{ lastPostAt: 'desc' }, { id: 'desc' }],
    ...window,
  });
  return threads.map((thread) => {
    const participants = thread.participants.map(({ member }) => member);
    return {
      ...thread,
      participants,
      lastPoster: participants.find(({ id }) => id === posterIdsOf(thread)[0]),
    };
  });
}

export async function listConversations(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<ThreadRow>> {
  const total = await forum.db.read.participant.count({
    where: { memberId: memberOf(viewer).id, thread: { state: 'visible' } },
  });
  return paged(total, page, (window) => rowsOf(forum, viewer, {}, window));
}

export function sliceConversations(
  forum: Forum,
  viewer: Viewer,
  query: SliceQuery,
): Promise<Slice<ThreadRow>> {
  return sliced(query, (take) => rowsOf(forum, viewer, olderThan(query.after), { take }), cursorOf);
}
