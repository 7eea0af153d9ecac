import { after, DAY, HOUR } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { eraseOldAddresses } from '../audit/erasing.js';
import type { Forum } from '../core/forum.js';
import { sweepSentForms } from '../core/sent-forms.js';
import { sweepEvents, type Follower } from '../events/followers.js';
import { liveDevices } from '../logins/devices.js';

/** Deletes what has expired. No login or link depends on it: their expiry is also checked at each use. */
export async function sweep(forum: Forum, followers: Follower[] = []): Promise<void> {
  const ago = (milliseconds: number) => ({ lte: after(forum.now(), -milliseconds) });
  const past = ago(0);
  await forum.db.write(async (tx) => {
    await tx.session.deleteMany({ where: { expiresAt: past } });
    await tx.device.deleteMany({ where: { NOT: liveDevices(forum), createdAt: ago(HOUR) } });
    await tx.token.deleteMany({ where: { expiresAt: past } });
    await tx.attachment.deleteMany({ where: { postId: null, createdAt: ago(7 * DAY) } });
    await tx.notification.deleteMany({ where: { createdAt: ago(180 * DAY) } });
    await tx.receipt.deleteMany({ where: { expiresAt: past } });
    await tx.failure.deleteMany({ where: { lastAt: ago(DAY) } });
    await tx.outbox.deleteMany({
      where: { OR: [{ expiresAt: past }, { dueAt: null, createdAt: ago(30 * DAY) }] },
    });
    await tx.webhookDelivery.deleteMany({ where: { createdAt: ago(LIMITS.webhookLogDays * DAY) } });
    await tx.invitation.deleteMany({ where: { expiresAt: ago(30 * DAY) } });
    await tx.report.updateMany({
      where: { open: false, guestEmail: { not: '' }, createdAt: ago(30 * DAY) },
      data: { guestEmail: '' },
    });
    await tx.rateLimit.deleteMany({ where: { expire: past } });
    if (followers.length > 0) await sweepEvents(forum, tx, followers);
  });
  await sweepSentForms(forum);
  await eraseOldAddresses(forum);
}
