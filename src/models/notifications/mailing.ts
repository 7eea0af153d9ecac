import { loginBlockOf } from '../../access/standing.js';
import type { Account } from '../../access/viewer.js';
import { sameSecret, sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { found, Refusal } from '../../base/refusal.js';
import { lengthOf, truncate } from '../../content/text.js';
import { translator } from '../../i18n/translator.js';
import type { Letter } from '../../mail/channel.js';
import { id } from '../core/fields.js';
import { publicUrl, type Forum } from '../core/forum.js';
import { catchUp } from '../events/followers.js';
import { findAccount } from '../members/lookup.js';
import { viewerFor } from '../members/viewers.js';
import { compose } from '../outbox/queueing.js';
import { IN_THREAD } from '../posts/reading.js';
import { currentSite } from '../site/site.js';
import { headlineOf, mailAddress, ownNotifications, withActors, type Recipient } from './inbox.js';
import { notifier } from './notifier.js';

const QUOTED_LENGTH = 2000;

const keyFor = (forum: Forum, { id, email }: Recipient): string =>
  `${id}.${sign(forum.config.secret, `unsubscribe:${id}:${email ?? ''}`)}`;

export async function findSubscriber(forum: Forum, key: string): Promise<Account> {
  const account = await findAccount(forum.db.read, { id: id().catch(0).parse(key.split('.')[0]) });
  if (account && sameSecret(key, keyFor(forum, account))) return account;
  throw new Refusal(
    404,
    say('This link does not work any more. Log in, and turn mail off under Preferences.'),
  );
}

export async function unsubscribe(forum: Forum, key: string): Promise<void> {
  const { id } = await findSubscriber(forum, key);
  await forum.db.write((tx) =>
    tx.member.updateMany({ where: { id }, data: { mailLevel: 'none' } }),
  );
}

/** Written at the moment of sending, and only if its member still wants it and may still see the post. */
export async function notificationLetter(
  forum: Forum,
  id: string,
  address: string,
): Promise<Letter | undefined> {
  const db = forum.db.read;
  // If its post has just been removed, the notification may be about to pass on to the next.
  if (
    await db.notification.count({
      where: { id: Number(id), kind: { not: 'removed' }, post: { removalId: { not: null } } },
    })
  )
    await catchUp(forum, notifier);
  const account = await findAccount(db, { email: address });
  if (!account || loginBlockOf(account, forum.now())) return undefined;
  const viewer = viewerFor(await currentSite(forum), account, '');
  const notification = await db.notification.findFirst({
    where: { id: Number(id), ...ownNotifications(viewer) },
    include: { post: { include: IN_THREAD } },
  });
  if (!notification || !mailAddress(account, notification.kind)) return undefined;
  const { post, actor } = found((await withActors(db, viewer, [notification]))[0]);
  const removal = await db.removal.findUnique({ where: { id: post.removalId ?? 0 } });
  const { language } = viewer.locale;
  const letter = await compose(forum, db, {
    language,
    subject: say('{title}', { title: post.thread.title }),
    paragraphs: [
      say(headlineOf(notification), {
        name: actor?.displayName ?? translator(language)('Former member'),
      }),
      ...(removal?.reason ? [say('Reason: {reason}', { reason: removal.reason })] : []),
    ],
    link: {
      label: say(removal ? 'Read your text' : 'Read and reply'),
      path: removal ? `/posts/${post.id}/removal` : `/posts/${post.id}?thread=${post.threadId}`,
    },
  });
  return {
    ...letter,
    quotation:
      lengthOf(post.body) > QUOTED_LENGTH ? `${truncate(post.body, QUOTED_LENGTH)}…` : post.body,
    threadKey: `thread.${post.threadId}`,
    unsubscribe: {
      label: translator(language)('Stop these mails'),
      url: publicUrl(forum, `/unsubscribe?key=${keyFor(forum, account)}`),
    },
  };
}
