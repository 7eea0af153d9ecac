import { after, DAY, HOUR } from '../base/time.js';
import { LIMITS } from '../config/limits.js';
import { eraseOldAddresses } from './audit/recording.js';
import type { Forum } from './forum.js';
import { sweepSentForms } from './forms/sent-forms.js';
import { isDrafted } from './drafts/reading.js';
import { sweepEvents, type Follower } from './events/followers.js';
import { liveDevices } from './logins/devices.js';

/** Files that were never posted, and that no draft has. */
async function sweepFiles({ db }: Forum, sentBefore: Date): Promise<void> {
  const where = { postId: null, createdAt: { lte: sentBefore } };
  for (const file of await db.read.attachment.findMany({ where }))
    if (!(await isDrafted(db.read, file)))
      await db.write((tx) => tx.attachment.deleteMany({ where: { id: file.id, ...where } }));
}

/** Deletes what has expired. No login or link depends on it: their expiry is also checked at each use. */
export async function sweep(forum: Forum, followers: Follower[] = []): Promise<void> {
  const ago = (milliseconds: number) => ({ lte: after(forum.now(), -milliseconds) });
  const past = ago(0);
  await forum.db.write(async (tx) => {
    await tx.session.deleteMany({ where: { expiresAt: past } });
    await tx.device.deleteMany({ where: { NOT: liveDevices(forum), createdAt: ago(HOUR) } });
    await tx.token.deleteMany({ where: { expiresAt: past } });
    await tx.draft.deleteMany({
      where: { state: { not: 'open' }, savedAt: ago(LIMITS.draftDays * DAY) },
    });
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
  await sweepFiles(forum, after(forum.now(), -7 * DAY));
  await sweepSentForms(forum);
  await eraseOldAddresses(forum);
  await forum.db.updateStatistics();
}
