import { z } from 'zod';
import { canPinEverywhere } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import { auditedWrite } from '../audit/recording.js';
import { onOrOff } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { recordEvent } from '../events/events.js';
import type { Thread } from '../threads/summary.js';
import { findModeratedThread } from './finding.js';

export const pinForm = z.object({
  everywhere: onOrOff.describe(
    'False pins it only in its category. Left out, it is true for all but a category moderator.',
  ),
});

function setPins(
  forum: Forum,
  viewer: Viewer,
  id: number,
  pins: Pick<Thread, 'pinned' | 'pinnedInCategory'>,
): Promise<Thread> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const thread = await findModeratedThread(tx, viewer, id);
    if (thread.pinned === pins.pinned && thread.pinnedInCategory === pins.pinnedInCategory)
      return thread;
    if ((thread.pinned || pins.pinned) && !canPinEverywhere(viewer))
      throw forbidden(say('Only the forum’s own moderators decide what is pinned everywhere.'));
    const type = pins.pinned || pins.pinnedInCategory ? 'thread.pinned' : 'thread.unpinned';
    await audit(type, { threadId: id, detail: pins.pinned ? 'everywhere' : '' });
    await recordEvent(forum, tx, viewer, { type, threadId: id });
    return tx.thread.update({ where: { id }, data: pins });
  });
}

export function pinThread(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { everywhere = canPinEverywhere(viewer) }: z.infer<typeof pinForm>,
): Promise<Thread> {
  return setPins(forum, viewer, id, { pinned: everywhere, pinnedInCategory: !everywhere });
}

export function unpinThread(forum: Forum, viewer: Viewer, id: number): Promise<Thread> {
  return setPins(forum, viewer, id, { pinned: false, pinnedInCategory: false });
}
