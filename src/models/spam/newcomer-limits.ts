// How much a newcomer may write. None of it applies to what they write to staff alone.

import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { invalid, tryLater } from '../../base/refusal.js';
import { HOUR } from '../../base/time.js';
import { NEWCOMERS, RATES } from '../../config/limits.js';
import { imageIdsIn } from '../../content/embeds.js';
import type { Handles } from '../../content/mentions.js';
import type { Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { participantsOf } from '../participants/participants.js';
import { tryRateLimit } from '../rate-limits.js';
import { isStaff, type Site } from '../site/site.js';
import type { Thread } from '../threads/summary.js';
import type { Screening } from './screening.js';

const PACE = {
  newcomerThreads:
    'New members can start {max} threads a day. You can still reply, and start another in {count, plural, one {# hour} other {# hours}}.',
  newcomerReplies:
    'Thanks for joining in! New members can write {max} replies a day. You can go on in {count, plural, one {# hour} other {# hours}}.',
  newcomerMessages:
    'New members can send {max} messages a day. You can go on in {count, plural, one {# hour} other {# hours}}, and can always write to staff.',
  newcomerRecipients:
    'New members can start conversations with {max} members a day. You can always write to staff.',
};

async function enforceNewcomerRate(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  rate: keyof typeof PACE,
): Promise<void> {
  const wait = await tryRateLimit(forum, tx, viewer, rate);
  if (!wait) return;
  const reason = say(PACE[rate], { max: RATES[rate].times, count: Math.ceil(wait / HOUR) });
  throw tryLater(reason, wait, 'newcomer_limit');
}

/** How many in a conversation are neither the viewer nor staff. */
export async function countNonStaff(
  db: Reader,
  site: Site,
  viewer: Viewer,
  thread: Thread,
): Promise<number> {
  return (await participantsOf(db, thread)).filter(
    ({ id }) => id !== viewer.member?.id && !isStaff(site, id),
  ).length;
}

/** Its own, and any others that it shows outside true quotations. */
async function countImages(
  { config }: Forum,
  db: Reader,
  postId: number,
  html: string,
  ownHtml: string,
): Promise<number> {
  const shownIds = imageIdsIn(html, config);
  const unshown = await db.attachment.count({
    where: { postId, width: { not: null }, id: { notIn: shownIds } },
  });
  return unshown + (ownHtml.match(/ data-image(>|=")/g)?.length ?? 0);
}

/** Call once the post and its files are stored, with the thread as it was before. */
export async function limitNewcomer(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  { site, isLimited, hasNewLink, ownHtml }: Screening,
  post: { id: number; html: string; mentions: string; thread: Thread; isEdit?: boolean },
): Promise<void> {
  if (!isLimited) return;
  const { thread } = post;
  const isMessage = thread.categoryId === null;
  const readers = await countNonStaff(tx, site, viewer, thread);
  if (isMessage && readers === 0) return;

  const refuse = (text: string, count = 0) => invalid({ body: say(text, { count }) });
  if (isMessage && hasNewLink)
    throw refuse('New members can send links only to staff. Please leave the link out for now.');
  const mentioned = (JSON.parse(post.mentions) as Handles).filter(([, id]) =>
    ownHtml.includes(`/users/${id}"`),
  );
  if (mentioned.length > NEWCOMERS.mentions)
    throw refuse(
      'New members can mention {count} people in a post. Please take out the others for now.',
      NEWCOMERS.mentions,
    );
  if ((await countImages(forum, tx, post.id, post.html, ownHtml)) > NEWCOMERS.images)
    throw refuse(
      'New members can put {count, plural, one {# image} other {# images}} in a post. Please take out the others for now.',
      NEWCOMERS.images,
    );

  if (post.isEdit) return;
  const isOpening = thread.postCount === 0;
  const inForum = isOpening ? 'newcomerThreads' : 'newcomerReplies';
  await enforceNewcomerRate(forum, tx, viewer, isMessage ? 'newcomerMessages' : inForum);
  for (let counted = 0; isOpening && counted < readers; counted++)
    await enforceNewcomerRate(forum, tx, viewer, 'newcomerRecipients');
}
