import { z } from 'zod';
import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { invalid, Refusal } from '../../base/refusal.js';
import { Undelivered } from '../../mail/transport/channel.js';
import { required } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { channelOf } from '../../mail/outbox/channels.js';
import { compose, consumeMessageLimits } from '../../mail/outbox/queueing.js';
import { consumeCode, issueCode, WRONG_SENT_CODE } from './codes.js';
import { readPhoneNumber } from './phone-numbers.js';
import { demandAnotherWayIn, sensitiveChange } from './sensitive.js';

export const phoneForm = z.object({ phone: required });

/** Sent at once rather than queued, so that the member hears what is wrong. Returns the code's ticket. */
export async function offerPhone(
  forum: Forum,
  viewer: Viewer,
  { phone }: z.infer<typeof phoneForm>,
): Promise<string> {
  demandFresh(viewer);
  demandConfirmed(forum, viewer);
  const channel = await channelOf(forum, 'sms');
  const recipient = await readPhoneNumber(forum, 'phone', phone);
  const { ticket, message } = await forum.db.write(async (tx) => {
    await consumeMessageLimits(forum, tx, viewer, 'phone', recipient);
    return issueCode(forum, tx, { purpose: 'phone', memberId: memberOf(viewer).id, recipient });
  });
  await channel
    .send(recipient, await compose(forum, forum.db.read, message), '')
    .catch((error: unknown) => {
      if (!(error instanceof Undelivered)) throw error;
      if (error.isFinal)
        throw invalid({ phone: say('Text messages cannot be sent to that number.') });
      forum.log.warn({ cause: error.message }, 'a text message could not be sent');
      throw new Refusal(503, say('Text messages cannot be sent just now. Please try again later.'));
    });
  return ticket;
}

export async function confirmPhone(
  forum: Forum,
  viewer: Viewer,
  ticket: string,
  code: string,
): Promise<void> {
  const token = await forum.db.write((tx) => consumeCode(forum, tx, 'phone', ticket, code));
  if (token?.memberId !== memberOf(viewer).id) throw invalid({ code: WRONG_SENT_CODE });
  await sensitiveChange(forum, viewer, 'phone.changed', async (tx, { id }) => {
    // Numbers change hands, and whoever receives the codes now is its holder.
    await tx.member.updateMany({ where: { phone: token.recipient }, data: { phone: null } });
    await tx.member.update({ where: { id }, data: { phone: token.recipient } });
  });
}

export function removePhone(forum: Forum, viewer: Viewer): Promise<void> {
  return sensitiveChange(forum, viewer, 'phone.changed', async (tx, { id }) => {
    await tx.member.update({ where: { id }, data: { phone: null } });
    await demandAnotherWayIn(forum, tx, id);
  });
}
