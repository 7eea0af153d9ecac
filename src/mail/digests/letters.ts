import { ROLE } from '../../access/permissions.js';
import { loginBlockOf } from '../../access/standing.js';
import { demand, memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { after } from '../../base/time.js';
import { openingOf } from '../../content/html-to-text.js';
import type { Letter } from '../transport/channel.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import { mailViewer } from '../../models/logins/inactivity.js';
import { accountById } from '../../models/members/lookup.js';
import { viewerFor } from '../../models/members/viewers.js';
import { returnPathFor } from '../outbox/bounces.js';
import { compose } from '../outbox/queueing.js';
import { mailboxOf, unsubscribeUrl } from '../outbox/subscriptions.js';
import { currentSite } from '../../models/site/site.js';
import { chooseDigest, type Days } from './choosing.js';
import { lengthOfDigest, type QueuedDigest } from './schedule.js';

const EXCERPT_LENGTH = 280;

/** Nothing, if there is nothing to tell. */
async function writeDigest(
  forum: Forum,
  viewer: Viewer,
  digest: string,
  days: Days,
): Promise<Letter | undefined> {
  const items = await chooseDigest(forum, viewer, days);
  if (items.length === 0) return undefined;
  const { t } = viewer;
  const { language } = viewer.locale;
  const letter = await compose(forum, forum.db.read, {
    language,
    subject: digest === 'weekly' ? say('Your weekly digest') : say('Your daily digest'),
    paragraphs: [say('Here is the best of {forum} that you have not seen yet.')],
    link: { label: say('See all that is unread'), path: '/unread' },
  });
  const entries = items.map(({ post, unseen }) => ({
    title: post.thread.title,
    url: publicUrl(forum, `/posts/${post.id}?thread=${post.threadId}`),
    details: [
      post.author?.displayName ?? t('Former member'),
      viewer.tree.find(({ id }) => id === post.thread.categoryId)?.name,
      t('{count, plural, one {# new post} other {# new posts}}', { count: unseen }),
    ].join(' · '),
    excerpt: openingOf(post.html, EXCERPT_LENGTH),
  }));
  return { ...letter, entries, list: 'digest' };
}

/** Written at the moment of sending, from what its member may see then. */
export async function digestLetter(
  forum: Forum,
  content: string,
  address: string,
): Promise<Letter | undefined> {
  const { memberId, since, until } = JSON.parse(content) as QueuedDigest;
  const account = await accountById(forum.db.read, memberId);
  if (!account || account.digest === 'none' || loginBlockOf(account, forum.now())) return undefined;
  if (mailboxOf(account) !== address) return undefined;
  const viewer = await mailViewer(forum, account);
  const letter = await writeDigest(forum, viewer, account.digest, {
    since: new Date(since),
    until: new Date(until),
  });
  const unsubscribe = {
    label: viewer.t('Stop the digest'),
    url: unsubscribeUrl(forum, account, 'digest'),
  };
  return letter && { ...letter, unsubscribe, returnPath: returnPathFor(forum, memberId, address) };
}

/** What a member without further roles would get now, if they had read nothing. */
export async function previewDigest(
  forum: Forum,
  viewer: Viewer,
  digest: string,
): Promise<Letter | undefined> {
  demand(viewer, 'settings.manage');
  const until = forum.now();
  const anybody = { ...memberOf(viewer), id: -1, roleIds: [ROLE.USER], readAllAt: new Date(0) };
  const plain = viewerFor(await currentSite(forum), anybody, '');
  const read = plain.categories.read.filter((id) => viewer.categories.read.includes(id));
  const reader = {
    ...plain,
    locale: viewer.locale,
    t: viewer.t,
    categories: { ...plain.categories, read },
  };
  return writeDigest(forum, reader, digest, {
    since: after(until, -lengthOfDigest(digest)),
    until,
  });
}
