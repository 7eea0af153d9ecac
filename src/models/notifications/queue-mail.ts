// Mails moderators when work waits for them: once, until they have looked or a day has passed.

import { can, memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { after, DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { updateRow } from '../../db/rows.js';
import { enqueue } from '../../mail/outbox/queueing.js';
import type { StoredEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { IN_QUEUE } from '../moderation/queue.js';
import { couldModerate, staffViewers } from '../moderation/staff.js';
import { mailAddress } from './adding.js';

/** Who could deal with what the event brought, if that still waits. */
async function whoCouldHandle(
  tx: Transaction,
  event: StoredEvent,
): Promise<((viewer: Viewer) => boolean) | undefined> {
  if (event.type === 'member.registered')
    return (await tx.member.count({ where: { id: event.memberId, pending: true } }))
      ? (viewer) => can(viewer, 'members.approve')
      : undefined;
  if (event.type !== 'post.held' && event.type !== 'post.reported') return undefined;
  const post = await tx.post.findFirst({
    where: { id: event.postId, ...IN_QUEUE },
    include: { thread: true },
  });
  return post
    ? (viewer) => couldModerate(viewer, post.thread) && viewer.member?.id !== post.authorId
    : undefined;
}

export async function mailModerators(
  forum: Forum,
  tx: Transaction,
  event: StoredEvent,
): Promise<void> {
  const couldHandle = forum.config.mail && (await whoCouldHandle(tx, event));
  if (!couldHandle) return;
  for (const viewer of (await staffViewers(forum, tx)).filter(couldHandle)) {
    const member = memberOf(viewer);
    const address =
      member.mailOfQueue && member.id !== event.actorId && mailAddress(member, 'direct');
    if (!address || (member.queueMailedAt && member.queueMailedAt > after(forum.now(), -DAY)))
      continue;

    await updateRow(tx, 'Member', member.id, { queueMailedAt: forum.now() });
    // It names no post, so that nothing leaks if their rights end before it is sent.
    await enqueue(forum, tx, 'mail', address, {
      subject: say('Something waits for a moderator at {forum}'),
      paragraphs: [
        say(
          'A post or a registration needs a decision. You will get no more of these until you have looked, or a day has passed.',
        ),
        say('You can turn these mails off under Preferences, Notifications.'),
      ],
      link: { label: say('Open the queue'), path: '/moderation' },
    });
  }
}
