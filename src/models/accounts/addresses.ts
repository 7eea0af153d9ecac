import { z } from 'zod';
import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { DAY } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { email } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { sensitiveChange } from '../logins/sensitive.js';
import { issueToken } from '../logins/tokens.js';
import { refuseTakenEmail } from '../members/creation.js';
import { consumeMessageLimits, enqueue, type Outgoing } from '../../mail/outbox/queueing.js';
import { currentSite } from '../site/site.js';
import { refuseBlockedDomain } from '../spam/blocks.js';

export const addressForm = z.object({ email });

export function confirmationMail(token: string): Outgoing {
  return {
    subject: say('Confirm your e-mail address'),
    paragraphs: [
      say(
        'This address was given for an account at {forum}. If that was not you, ignore this mail.',
      ),
      say('The link works once, for a day.'),
    ],
    link: { label: say('Confirm your address'), path: `/confirm?token=${token}` },
  };
}

export async function mailConfirmation(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  memberId: number,
  recipient: string,
): Promise<void> {
  // A link to an address that was mistyped or given up must not work any more.
  await tx.token.deleteMany({
    where: { memberId, purpose: 'address', recipient: { not: recipient } },
  });
  const token = await issueToken(forum, tx, { purpose: 'address', memberId, recipient }, DAY);
  await enqueue(forum, tx, 'mail', recipient, {
    ...confirmationMail(token),
    language: viewer.locale.language,
  });
}

/** Its own address is simply sent a link again. */
function askToConfirm(forum: Forum, viewer: Viewer, address: string): Promise<void> {
  const { id, email } = memberOf(viewer);
  return forum.db.write(async (tx) => {
    await consumeMessageLimits(forum, tx, viewer, 'address', address);
    await tx.member.update({
      where: { id },
      data: { pendingEmail: address === email ? null : address },
    });
    await mailConfirmation(forum, tx, viewer, id, address);
  });
}

/** With mail, the address changes only when the link sent to it is used. */
export async function changeAddress(
  forum: Forum,
  viewer: Viewer,
  { email }: z.infer<typeof addressForm>,
): Promise<void> {
  const { id, email: current } = memberOf(viewer);
  if (email !== current) {
    demandFresh(viewer);
    refuseBlockedDomain((await currentSite(forum)).settings, email);
  }
  if (forum.config.mail) await askToConfirm(forum, viewer, email);
  else if (email !== current) {
    await sensitiveChange(forum, viewer, 'address.changed', async (tx) => {
      await refuseTakenEmail(tx, email, id);
      await tx.member.update({ where: { id }, data: { email, emailConfirmed: false } });
    });
  }
}

/** Returns the address that it went to. */
export async function resendConfirmation(forum: Forum, viewer: Viewer): Promise<string> {
  const { pendingEmail, email } = memberOf(viewer);
  found(forum.config.mail);
  const address = found(pendingEmail ?? email);
  await askToConfirm(forum, viewer, address);
  return address;
}

export function cancelAddressChange(forum: Forum, viewer: Viewer): Promise<void> {
  const { id: memberId, email } = memberOf(viewer);
  return forum.db.write(async (tx) => {
    await tx.member.update({ where: { id: memberId }, data: { pendingEmail: null } });
    await tx.token.deleteMany({
      where: { memberId, purpose: 'address', recipient: { not: email ?? '' } },
    });
  });
}
