import type { Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import type { Message } from '../../base/message.js';
import { seal } from '../../base/sealing.js';
import { accentOnLight } from '../../content/accent.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import { consumeRateLimit } from '../../models/rate-limits.js';
import { settingsIn } from '../../models/site/site.js';
import { translatorIn } from '../../models/site/wording.js';
import { withInlineStyles } from '../text/post-to-mail.js';
import type { Letter } from '../transport/channel.js';
import type { ChannelName } from './channels.js';

/** A letter before it is put into words. `{forum}` stands for the forum's name. */
export interface Outgoing {
  subject: Message;
  paragraphs: Message[];
  link?: { label: Message; path: string };
  content?: Letter['content'];
  inReplyTo?: string;
  expiresAt?: Date;
  /** For a recipient who has not chosen one. */
  language?: string;
}

export async function compose(
  forum: Forum,
  db: Reader,
  { subject, paragraphs, link, content, inReplyTo, ...wanted }: Outgoing,
): Promise<Letter> {
  const settings = await settingsIn(db);
  const language = wanted.language ?? settings.language;
  const t = await translatorIn(db, language);
  const words = (message: Message) => t(message, { forum: settings.name });
  const accent = accentOnLight(settings.accent);
  return {
    forumName: settings.name,
    accent,
    inReplyTo,
    content: content && { ...content, html: withInlineStyles(content.html, accent) },
    language,
    subject: words(subject),
    paragraphs: paragraphs.map(words),
    link: link && { label: words(link.label), url: publicUrl(forum, link.path) },
  };
}

export const memberReachedAt = (
  db: Reader,
  channel: ChannelName,
  recipient: string,
): Promise<Prisma.MemberModel | null> =>
  db.member.findUnique({ where: channel === 'sms' ? { phone: recipient } : { email: recipient } });

/** The message goes out if and only if the transaction commits. */
export async function enqueue(
  forum: Forum,
  tx: Transaction,
  channel: ChannelName,
  recipient: string,
  message: Outgoing,
): Promise<void> {
  if (!forum.config[channel]) return;
  const member = await memberReachedAt(tx, channel, recipient);
  const letter = await compose(forum, tx, {
    ...message,
    language: member?.language ?? message.language,
  });
  const content = seal(forum.config.secret, JSON.stringify(letter));
  const now = forum.now();
  await tx.outbox.createMany({
    data: { channel, recipient, content, createdAt: now, dueAt: now, expiresAt: message.expiresAt },
  });
}

/**
 * Counts a message that someone asked for, whether or not its recipient has an account. The
 * recipient's own browsers have a count of their own, which strangers cannot use up.
 */
export async function consumeMessageLimits(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  purpose: string,
  recipient: string,
  isOwnBrowser = false,
): Promise<void> {
  if (!isOwnBrowser) await consumeRateLimit(forum, tx, viewer, 'askingForMessages');
  for (const rate of ['messagesSoon', 'messagesToday'] as const)
    await consumeRateLimit(
      forum,
      tx,
      `${purpose}:${isOwnBrowser ? 'own:' : ''}${digest(recipient)}`,
      rate,
    );
}
