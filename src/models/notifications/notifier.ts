// Turns events into notifications, a few at a time, so that nobody waits for a thread's watchers.

import { isPublic } from '../../access/policies.js';
import { rightsOf } from '../../access/rights.js';
import { loginBlockOf } from '../../access/standing.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { EFFORT_AT_ONCE, type Follower, type Handled } from '../events/followers.js';
import { wasPublicBeforeHold } from '../following/batches.js';
import { currentSite } from '../site/site.js';
import { addNotifications } from './adding.js';
import { toldTooLittle, withdrawEditedOut } from './edits.js';
import { type Kind } from './inbox.js';
import { tellOfAnswer, tellOfLike } from './likes-and-answers.js';
import { tellOfModeration } from './moderation.js';
import { followMovedPosts, replaceForHiddenPost, deleteReplacements } from './replacements.js';
import { mailModerators } from './queue-mail.js';
import {
  addresseesOf,
  listenersAmong,
  newsKindOf,
  watchersToTell,
  type NewsPost,
} from './recipients.js';

/** Telling anyone at all of a post costs as much as telling this many. */
const LEAST_EFFORT = 20;

async function newsPost(tx: Transaction, id: number): Promise<NewsPost | undefined> {
  const [post] = await tx.$queryRaw<NewsPost[]>`
    SELECT p.*, t."categoryId", t."starterId" FROM "Post" p JOIN "Thread" t ON t."id" = p."threadId" WHERE p."id" = ${id}`;
  return post;
}

async function tellOf(
  forum: Forum,
  tx: Transaction,
  post?: NewsPost,
  afterMemberId = 0,
): Promise<Handled> {
  if (!post || !isPublic(post)) return { effort: 1 };
  const direct = await addresseesOf(tx, post);
  const watchers = await watchersToTell(tx, post, afterMemberId, EFFORT_AT_ONCE);
  const ids = [...direct.keys(), ...watchers].filter((id) => id !== post.authorId);
  if (ids.length === 0) return { effort: 1 };
  await notify(forum, tx, post, ids, direct);
  return {
    effort: Math.max(ids.length, LEAST_EFFORT),
    progress: watchers.length === EFFORT_AT_ONCE ? watchers.at(-1) : undefined,
  };
}

/** It is news to those whom the author now mentions or quotes. A moderator's edit speaks for nobody. */
async function tellOfEdit(
  forum: Forum,
  tx: Transaction,
  post: NewsPost,
  isOwn: boolean,
): Promise<Handled> {
  const direct = await addresseesOf(tx, post);
  await withdrawEditedOut(tx, post, direct);
  const named = new Map(
    [...direct].filter(([id, kind]) => kind !== 'response' && id !== post.authorId),
  );
  if (isOwn && isPublic(post) && named.size > 0) {
    const told = post.categoryId === null ? [] : await toldTooLittle(tx, post.id, named);
    await notify(forum, tx, post, [...named.keys()], named);
    await notify(forum, tx, post, told, named, { evenIfTold: true });
  }
  return { effort: LEAST_EFFORT };
}

/** Tells those of these members who may and want to hear. */
async function notify(
  forum: Forum,
  tx: Transaction,
  post: NewsPost,
  ids: number[],
  direct: Map<number, Kind>,
  { evenIfTold = false } = {},
): Promise<void> {
  const { id: postId, threadId, categoryId } = post;
  const [site, now] = [await currentSite(forum, tx), forum.now()];
  const told = (await listenersAmong(tx, post, ids, { evenIfTold })).flatMap(
    ({ account, isWatching, isOnlyMailed }) => {
      const mayRead =
        categoryId === null || rightsOf(site, account.roleIds).categories.read.includes(categoryId);
      const kind: Kind | false =
        categoryId === null
          ? 'message'
          : (direct.get(account.id) ?? (isWatching && newsKindOf(post)));
      const isRead = kind === 'reply' || kind === 'thread' ? isOnlyMailed : false;
      return kind && mayRead && !loginBlockOf(account, now) ? { account, kind, isRead } : [];
    },
  );
  // With an actor, a second notification of one post gets a mail of its own, and stands for no replies.
  const actorId = evenIfTold ? post.authorId : undefined;
  await addNotifications(forum, tx, { postId, threadId, actorId }, told);
}

export const notifier: Follower = {
  name: 'notifications',
  async handle(forum, tx, event, progress) {
    await tellOfModeration(forum, tx, event);
    await mailModerators(forum, tx, event);
    switch (event.type) {
      case 'post.published': {
        const post = await newsPost(tx, event.postId);
        if (!post || !wasPublicBeforeHold(post)) return tellOf(forum, tx, post, progress);
        await deleteReplacements(tx, post.id);
        return tellOfEdit(forum, tx, post, true);
      }
      case 'post.edited': {
        const post = await newsPost(tx, event.postId);
        return post ? tellOfEdit(forum, tx, post, post.authorId === event.actorId) : { effort: 1 };
      }
      case 'thread.joined': {
        // Only the newcomers have not been told of the last message.
        const thread = await tx.thread.findUnique({ where: { id: event.threadId } });
        return tellOf(forum, tx, await newsPost(tx, thread?.lastPostId ?? 0));
      }
      case 'post.liked':
        await tellOfLike(forum, tx, event);
        return { effort: LEAST_EFFORT };
      case 'thread.answered':
      case 'thread.unanswered':
        await tellOfAnswer(forum, tx, event);
        return { effort: LEAST_EFFORT };
      case 'post.removed':
      case 'post.held':
        return { effort: LEAST_EFFORT + (await replaceForHiddenPost(tx, event)) };
      case 'post.restored':
        return { effort: 1 + (await deleteReplacements(tx, event.postId)) };
      case 'thread.split':
      case 'thread.merged':
        return { effort: await followMovedPosts(tx, event) };
      default:
        return { effort: 1 };
    }
  },
};
