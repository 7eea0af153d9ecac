// Turns events into notifications, a few at a time, so that nobody waits for a thread's watchers.

import { isPublic } from '../../access/policies.js';
import { rightsOf } from '../../access/rights.js';
import { loginBlockOf } from '../../access/standing.js';
import type { Transaction } from '../../db/database.js';
import { p, pick, select, t } from '../../db/select.js';
import type { StoredEvent } from '../events/events.js';
import { EFFORT_AT_ONCE, type Follower, type Handled } from '../events/followers.js';
import { wasPublicBeforeHold } from '../following/batches.js';
import type { Forum } from '../forum.js';
import { accountById } from '../members/lookup.js';
import { currentSite } from '../site/site.js';
import { addNotifications } from './adding.js';
import { toldTooLittle, withdrawEditedOut } from './edits.js';
import type { NewPost } from './kinds/kind.js';
import { kindNamed, KINDS, kindsThat, type KindName } from './kinds/lookup.js';
import { mailModerators } from './queue-mail.js';
import { addresseesOf, kindForWatchers, recipientsAmong, watchersToTell } from './recipients.js';
import { followMovedPosts, replaceForHiddenPost, deleteReplacements } from './replacements.js';

/** Telling anyone at all of a post costs as much as telling this many. */
const LEAST_EFFORT = 20;

async function findNewPost(tx: Transaction, id: number): Promise<NewPost | undefined> {
  const [post] = await tx.rows(
    select(
      p,
      pick(t, 'categoryId', 'starterId'),
    )`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId} WHERE ${p.id} = ${id}`,
  );
  return post;
}

/** For the kinds that tell an author what happened to their post. Returns the effort. */
async function tellAuthors(forum: Forum, tx: Transaction, event: StoredEvent): Promise<number> {
  const actorId = event.actorId ?? 0;
  let effort = 0;
  for (const { name: kind, toAuthor } of KINDS) {
    const where = await toAuthor?.post(event, tx);
    if (!toAuthor || !where) continue;
    effort += LEAST_EFFORT;
    const post = await tx.post.findFirst({
      where,
      include: { thread: true },
      orderBy: { id: 'asc' },
    });
    const account = post && (await accountById(tx, post.authorId ?? 0));
    if (!account || account.id === actorId || loginBlockOf(account, forum.now())) continue;
    // With an actor, it does not stand for the replies that follow.
    const about = {
      postId: post.id,
      threadId: post.threadId,
      categoryId: post.thread.categoryId,
      actorId,
    };
    if (!(await toAuthor.isFor(account, about, tx, forum))) continue;
    await tx.notification.deleteMany({ where: { postId: post.id, kind } });
    await addNotifications(forum, tx, about, [{ account, kind }]);
  }
  return effort;
}

async function tellOf(
  forum: Forum,
  tx: Transaction,
  post?: NewPost,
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
  post: NewPost,
  isOwn: boolean,
): Promise<Handled> {
  const direct = await addresseesOf(tx, post);
  await withdrawEditedOut(tx, post, direct);
  const named = new Map(
    [...direct].filter(([id, kind]) => kindNamed(kind).rank && id !== post.authorId),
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
  post: NewPost,
  ids: number[],
  direct: Map<number, KindName>,
  { evenIfTold = false } = {},
): Promise<void> {
  const { id: postId, threadId, categoryId } = post;
  const [site, now] = [await currentSite(forum, tx), forum.now()];
  const [forEveryone] = kindsThat(({ toEveryone }) => toEveryone?.(post));
  const forWatchers = kindForWatchers(post);
  const told = (await recipientsAmong(tx, post, ids, { evenIfTold })).flatMap(
    ({ account, isWatching, isOnlyMailed }) => {
      const mayRead =
        categoryId === null || rightsOf(site, account.roleIds).categories.read.includes(categoryId);
      const kind = forEveryone ?? direct.get(account.id) ?? (isWatching && forWatchers);
      const isRead = kind === forWatchers && isOnlyMailed;
      return kind && mayRead && !loginBlockOf(account, now) ? { account, kind, isRead } : [];
    },
  );
  // With an actor, a second notification of one post gets a mail of its own, and stands for no replies.
  const actorId = evenIfTold ? post.authorId : undefined;
  await addNotifications(forum, tx, { postId, threadId, actorId }, told);
}

async function followPosts(
  forum: Forum,
  tx: Transaction,
  event: StoredEvent,
  progress: number,
): Promise<Handled> {
  switch (event.type) {
    case 'post.published': {
      const post = await findNewPost(tx, event.postId);
      if (!post || !wasPublicBeforeHold(post)) return tellOf(forum, tx, post, progress);
      await deleteReplacements(tx, post.id);
      return tellOfEdit(forum, tx, post, true);
    }
    case 'post.edited': {
      const post = await findNewPost(tx, event.postId);
      return post ? tellOfEdit(forum, tx, post, post.authorId === event.actorId) : { effort: 1 };
    }
    case 'thread.joined': {
      // Only the newcomers have not been told of the last message.
      const thread = await tx.thread.findUnique({ where: { id: event.threadId } });
      return tellOf(forum, tx, await findNewPost(tx, thread?.lastPostId ?? 0));
    }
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
}

export const notifier: Follower = {
  name: 'notifications',
  async handle(forum, tx, event, progress) {
    const effort = await tellAuthors(forum, tx, event);
    await mailModerators(forum, tx, event);
    const handled = await followPosts(forum, tx, event, progress);
    return { ...handled, effort: effort + handled.effort };
  },
};
