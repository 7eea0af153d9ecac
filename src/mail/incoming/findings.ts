// What `stoa doctor` says of replies by mail.

import { describeError } from '../../base/errors.js';
import type { Forum } from '../../models/forum.js';
import { advice, fault, ok, type Finding } from '../../models/health/doctor.js';

export async function* incomingFindings(forum: Forum): AsyncGenerator<Finding> {
  const { mail, replyAddress, imapUrl } = forum.config;
  if (imapUrl && !replyAddress) yield fault('IMAP_URL is of no use without REPLY_ADDRESS.');
  if (!replyAddress) return;
  if (!mail) yield fault('REPLY_ADDRESS is of no use without SMTP_URL.');
  if (!imapUrl) {
    yield advice(
      `Mail to ${replyAddress.replace('@', '+…@')} must be piped to "stoa receive", since IMAP_URL is not set.`,
    );
    return;
  }
  const { withMailbox, unreadIn } = await import('./imap.js');
  yield await withMailbox(forum, imapUrl, unreadIn).then(
    ({ length }) => ok(`The mailbox for replies opens. Mails that wait in it: ${length}.`),
    (error: unknown) => fault(describeError(error)),
  );
}
