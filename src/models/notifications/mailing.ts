import { loginBlockOf } from '../../access/standing.js';
import { PUBLIC_POST } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { returnPathFor } from '../../mail/outbox/bounces.js';
import { compose } from '../../mail/outbox/queueing.js';
import { unsubscribeUrl } from '../../mail/outbox/subscriptions.js';
import type { Letter } from '../../mail/transport/channel.js';
import { catchUp } from '../events/followers.js';
import { type Forum } from '../forum.js';
import { mailViewer } from '../logins/inactivity.js';
import { replyAddressFor } from '../logins/reply-addresses.js';
import { findAccount } from '../members/lookup.js';
import { mailAddress } from './adding.js';
import { findNotifications, headlineOf, type Notification } from './inbox.js';
import { kindNamed } from './kinds/lookup.js';
import { notifier } from './notifier.js';
import { contentOfPost } from './post-content.js';

/** What follows the post in a mail. */
export const FOOTER = {
  link: 'Read and reply',
  hint: 'You can also reply to this mail. Do not forward it.',
  unsubscribe: 'Stop these mails',
};

/** A member gets one mail at most that brings a post as news, so its id can follow from the two. */
function threadingOf({
  memberId,
  actorId,
  post,
}: Notification): Pick<Letter, 'key' | 'references' | 'list'> {
  const keyOf = (postId: number) => `post.${postId}.${memberId}`;
  const { categoryId } = post.thread;
  return {
    key: actorId === null ? keyOf(post.id) : undefined,
    references: [`thread.${post.threadId}`, ...(post.replyToId ? [keyOf(post.replyToId)] : [])],
    list: categoryId ? `category-${categoryId}` : undefined,
  };
}

/** The post whose mail has one of these Message-IDs. */
export function postIdIn(messageIds: string): number | undefined {
  return Number(/<post\.(\d{1,9})\.\d+@/.exec(messageIds)?.[1]) || undefined;
}

/** Written at the moment of sending, and only if its member still wants it and may still see the post. */
export async function notificationLetter(
  forum: Forum,
  id: string,
  address: string,
): Promise<Letter | undefined> {
  const db = forum.db.read;
  // If its post has just been hidden, the notification may be about to pass on to the next.
  if (
    await db.notification.count({
      where: { id: Number(id), actorId: null, NOT: { post: PUBLIC_POST } },
    })
  )
    await catchUp(forum, notifier);
  const account = await findAccount(db, { email: address });
  if (!account || loginBlockOf(account, forum.now())) return undefined;
  const viewer = await mailViewer(forum, account);
  const [news] = await findNotifications(db, viewer, { id: Number(id) });
  if (!news || !mailAddress(account, kindNamed(news.kind).mail)) return undefined;
  const { post, actor } = news;

  const removal = await db.removal.findUnique({ where: { id: post.removalId ?? 0 } });
  const { language } = viewer.locale;
  const { t } = viewer;
  const replyTo = removal ? undefined : await replyAddressFor(forum, account.id, post.threadId);
  const letter = await compose(forum, db, {
    language,
    content: await contentOfPost(forum, post, t),
    subject: say('{title}', { title: post.thread.title }),
    paragraphs: [
      headlineOf(news, actor?.displayName ?? t('Former member')),
      ...(removal?.reason ? [say('Reason: {reason}', { reason: removal.reason })] : []),
    ],
    link: {
      label: say(removal ? 'Read your text' : FOOTER.link),
      path: removal ? `/posts/${post.id}/removal` : `/posts/${post.id}?thread=${post.threadId}`,
    },
  });
  return {
    ...letter,
    ...threadingOf(news),
    replyTo,
    returnPath: returnPathFor(forum, account.id, address),
    hint: replyTo && t(FOOTER.hint),
    authorName: news.actorId === null ? actor?.displayName : undefined,
    unsubscribe: { label: t(FOOTER.unsubscribe), url: unsubscribeUrl(forum, account) },
  };
}
