import { DAY } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { isBadAddress } from '../transport/smtp-replies.js';
import type { Forum } from '../../models/forum.js';
import { spendOnce } from '../../models/logins/tokens.js';
import { pauseMail } from '../outbox/bounces.js';
import type { Incoming } from './reading.js';

/** Delays and out-of-office replies come to the return address too. */
function saysAddressIsBad({ deliveryStatus, sender, text }: Incoming): boolean {
  if (deliveryStatus !== undefined) {
    const field = (name: string) =>
      new RegExp(`^${name}:\\s*(.*)`, 'im').exec(deliveryStatus)?.[1] ?? '';
    const status = /\d\.\d+\.\d+/.exec(field('Status'))?.[0];
    return (
      /^failed/i.test(field('Action')) &&
      status !== undefined &&
      isBadAddress(field('Diagnostic-Code').replace(/^smtp;\s*/i, ''), status)
    );
  }
  // qmail and older servers write only for people, before a copy of the mail.
  const [report = ''] = text
    .slice(0, 5000)
    .split(/^[ -]*(?:Below this line|This is a copy|Original message)/im);
  const reply = /\b55[0-4][ -].*/.exec(report)?.[0];
  return (
    /^(mailer-daemon|postmaster)(@|$)/.test(sender) && reply !== undefined && isBadAddress(reply)
  );
}

/** Says what became of it, for the log. */
export async function receiveBounce(forum: Forum, mail: Incoming, email: string): Promise<string> {
  if (!saysAddressIsBad(mail)) return 'dropped: it reports no permanent failure of the address';
  await forum.db.write(async (tx) => {
    if (await spendOnce(forum, tx, `bounce ${email} ${mail.id}`, LIMITS.receivedDays * DAY))
      await pauseMail(forum, tx, email);
  });
  return 'a bounce: its member’s notifications are paused';
}
