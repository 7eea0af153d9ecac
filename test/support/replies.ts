import { randomUUID } from 'node:crypto';
import { createTransport } from 'nodemailer';
import { expect, vi } from 'vitest';
import { receive } from '../../src/mail/incoming/receiving.js';
import { startForum } from './forum.js';
import { startSmtp } from './smtp.js';

export const REPLY_ADDRESS = 'reply@example.org';

/** The bytes that a mail program would send in answer to a notification, with its history below. */
export async function answerTo(notification, words, more = {}) {
  const history = notification.text.replace(/^/gm, '> ');
  const { message } = await createTransport({ streamTransport: true, buffer: true }).sendMail({
    from: notification.to.text,
    to: notification.replyTo.text,
    subject: `Re: ${notification.subject}`,
    messageId: `<${randomUUID()}@member.example>`,
    inReplyTo: notification.messageId,
    text: `${words}\n\nOn 25/12/2026 10:00, ${notification.from.text} wrote:\n${history}`,
    ...more,
  });
  return message;
}

/** Ann has been mailed Bob's reply to her thread. */
export async function withNotification(variables) {
  const smtp = await startSmtp();
  const site = await startForum({ ...smtp.env, REPLY_ADDRESS, ...variables });
  const [ann, bob, root] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Root', 'ADMIN'),
  ];
  await site.forum.db.write((tx) =>
    tx.member.updateMany({ where: { id: { not: ann.id } }, data: { mailLevel: 'none' } }),
  );
  const thread = await ann.startThread('Harvest');
  const { postId } = await bob.reply(
    thread,
    'Which day suits you?\n\nAnd who brings the `ladder` for the apple tree?',
  );
  const notification = await smtp.mailTo(ann.email);
  const answer = async (words, more) =>
    receive(site.forum, await answerTo(notification, words, more));
  const mailed = () =>
    site.db.post.findMany({
      where: { id: { gt: postId }, authorId: ann.id },
      orderBy: { id: 'asc' },
    });

  /** All that has been sent since, once the outbox is empty. */
  async function sent() {
    await site.announce();
    await vi.waitFor(async () => expect(await site.db.outbox.count()).toBe(0), 30_000);
    return smtp.inbox.splice(0);
  }
  return { ...site, smtp, ann, bob, root, thread, postId, notification, answer, mailed, sent };
}
