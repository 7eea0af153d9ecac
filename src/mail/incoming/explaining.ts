// Tells a member what became of their mail: at the account's own address, whoever sent it.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { say, type Message } from '../../base/message.js';
import { DAY } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { escapeHtml } from '../../content/markdown.js';
import { truncate } from '../../content/text.js';
import type { Forum } from '../../models/forum.js';
import { tryRateLimit } from '../../models/rate-limits.js';
import { spendOnce } from '../../models/logins/tokens.js';
import { enqueue } from '../outbox/queueing.js';
import type { Incoming } from './reading.js';

interface Explanation {
  subject: Message;
  reason: Message;
  /** What they wrote. */
  text: string;
  threadId: number;
}

/** Once for each mail, and with no reply address, so it starts no loop. */
export function explain(
  forum: Forum,
  viewer: Viewer,
  mail: Incoming,
  { subject, reason, threadId, ...written }: Explanation,
): Promise<void> {
  const { id, email } = memberOf(viewer);
  const text = truncate(written.text, 3 * LIMITS.post.max);
  return forum.db.write(async (tx) => {
    if (!email || !(await spendOnce(forum, tx, `mail ${id} ${mail.id}`, LIMITS.receivedDays * DAY)))
      return;
    if (await tryRateLimit(forum, tx, viewer, 'explainingRefusals')) return;
    await enqueue(forum, tx, 'mail', email, {
      subject,
      paragraphs: [reason, ...(text ? [say('This is what you wrote:')] : [])],
      content: { text, html: `<blockquote dir="auto"><pre>${escapeHtml(text)}</pre></blockquote>` },
      link: { label: say('Open the thread'), path: `/threads/${threadId}` },
      inReplyTo: mail.messageId,
    });
  });
}
