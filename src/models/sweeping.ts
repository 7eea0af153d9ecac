import { inChunks } from '../base/event-loop.js';
import { after, DAY, HOUR } from '../base/time.js';
import { LIMITS } from '../config/limits.js';
import { matches, type Filter } from '../db/filters.js';
import { select, table, type Column, type Model } from '../db/select.js';
import { isIn, sql, type Sql } from '../db/sql.js';
import { letOthersWrite } from '../db/write-queue.js';
import { eraseOldAddresses } from './audit/recording.js';
import type { Forum } from './forum.js';
import { sweepSentForms } from './forms/sent-forms.js';
import { isDrafted } from './drafts/reading.js';
import { passedEvents, type Follower } from './events/followers.js';
import { liveDevices } from './logins/devices.js';

/** Finds the rows without the lock. An import, or a long pause, can leave any number. */
async function deleteInSteps<M extends Model>(
  { db, stepSize }: Forum,
  model: M,
  column: Column<M>,
  where: Filter<M>,
): Promise<void> {
  const rows = table(model);
  const key = Reflect.get(rows, column) as Sql;
  const expired = sql`FROM ${rows} WHERE ${matches(rows, where)}`;
  const keys = (await db.read.rows(select({ key })`${expired}`)).map((row) => row.key);
  for await (const some of inChunks(keys, 5 * stepSize)) {
    await db.write((tx) => tx.execute(sql`DELETE ${expired} AND ${isIn(key, some)}`));
    await letOthersWrite();
  }
}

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
  await deleteInSteps(forum, 'Session', 'id', { expiresAt: past });
  await deleteInSteps(forum, 'Device', 'id', { NOT: liveDevices(forum), createdAt: ago(HOUR) });
  await deleteInSteps(forum, 'Token', 'id', { expiresAt: past });
  await deleteInSteps(forum, 'Draft', 'id', {
    state: { not: 'open' },
    savedAt: ago(LIMITS.draftDays * DAY),
  });
  await deleteInSteps(forum, 'Notification', 'id', { createdAt: ago(180 * DAY) });
  await deleteInSteps(forum, 'Receipt', 'key', { expiresAt: past });
  await deleteInSteps(forum, 'Failure', 'key', { lastAt: ago(DAY) });
  await deleteInSteps(forum, 'Outbox', 'id', {
    OR: [{ expiresAt: past }, { dueAt: null, createdAt: ago(30 * DAY) }],
  });
  await deleteInSteps(forum, 'WebhookDelivery', 'id', {
    createdAt: ago(LIMITS.webhookLogDays * DAY),
  });
  await deleteInSteps(forum, 'Invitation', 'id', { expiresAt: ago(30 * DAY) });
  await deleteInSteps(forum, 'RateLimit', 'key', { expire: past });
  if (followers.length > 0)
    await deleteInSteps(forum, 'Event', 'id', await passedEvents(forum, followers));
  await forum.db.write((tx) =>
    tx.report.updateMany({
      where: { open: false, guestEmail: { not: '' }, createdAt: ago(30 * DAY) },
      data: { guestEmail: '' },
    }),
  );
  await sweepFiles(forum, after(forum.now(), -7 * DAY));
  await sweepSentForms(forum);
  await eraseOldAddresses(forum);
  await forum.db.updateStatistics();
}
