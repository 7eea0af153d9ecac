// What `stoa doctor` says of replies by mail.

import { describeError } from '../../base/errors.js';
import type { Forum } from '../../models/forum.js';
import type { Finding } from '../../models/health/doctor.js';

export async function* incomingFindings(forum: Forum): AsyncGenerator<Finding> {
  const { mail, replyAddress, imapUrl } = forum.config;
  if (imapUrl && !replyAddress)
    yield { level: 'FAULT', words: 'IMAP_URL is of no use without REPLY_ADDRESS.' };
  if (!replyAddress) return;
  if (!mail) yield { level: 'FAULT', words: 'REPLY_ADDRESS is of no use without SMTP_URL.' };
  if (!imapUrl) {
    yield {
      level: 'advice',
      words: `Mail to ${replyAddress.replace('@', '+…@')} must be piped to "stoa receive", since IMAP_URL is not set.`,
    };
    return;
  }
  const { withMailbox, unreadIn } = await import('./imap.js');
  yield await withMailbox(forum, imapUrl, unreadIn).then(
    ({ length }): Finding => ({
      level: 'ok',
      words: `The mailbox for replies opens. Mails that wait in it: ${length}.`,
    }),
    (error: unknown): Finding => ({ level: 'FAULT', words: describeError(error) }),
  );
}
