import { z } from 'zod';
import { demand, type Viewer } from '../../access/viewer.js';
import { randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import type { Prisma } from '../../db/database.js';
import { Undelivered, type Letter } from '../transport/channel.js';
import { staffAction } from '../../models/audit/recording.js';
import { email } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import { paged, type Paged } from '../../models/paging/pages.js';
import { channelOf } from './channels.js';
import { compose } from './queueing.js';

export const testForm = z.object({ email });

export async function listOutbox(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Omit<Prisma.OutboxModel, 'content'>>> {
  demand(viewer, 'settings.manage');
  const { outbox } = forum.db.read;
  return paged(await outbox.count(), page, (window) =>
    outbox.findMany({ omit: { content: true }, orderBy: { id: 'desc' }, ...window }),
  );
}

export function retryOutbox(forum: Forum, viewer: Viewer): Promise<void> {
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    await tx.outbox.updateMany({
      where: { lastError: { not: '' } },
      data: { dueAt: forum.now(), lastError: '' },
    });
    await audit('mail.retried');
  });
}

/** Sent at once rather than queued, so that the owner sees what the server says. */
export async function sendTestMail(
  forum: Forum,
  viewer: Viewer,
  { email }: z.infer<typeof testForm>,
  sample?: Letter,
): Promise<void> {
  await staffAction(forum, viewer, 'settings.manage', (_tx, audit) => audit('mail.tested'));
  const letter = await compose(forum, forum.db.read, {
    language: viewer.locale.language,
    subject: say('Test mail'),
    paragraphs: [say('Mail from {forum} works.')],
  });
  await (
    await channelOf(forum, 'mail')
  )
    .send(email, sample ?? letter, randomToken())
    .catch((error: unknown) => {
      throw error instanceof Undelivered
        ? new Refusal(424, say('{cause}', { cause: error.message }))
        : error;
    });
}
