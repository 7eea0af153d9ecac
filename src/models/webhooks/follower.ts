// Turns the forum's events into deliveries for the hooks that want them.

import type { Prisma, Transaction } from '../../db/database.js';
import type { StoredEvent } from '../events/events.js';
import type { Follower } from '../events/followers.js';
import { currentSite } from '../site/site.js';
import { queueDelivery } from './deliveries.js';
import { categoriesOfHook, webhooksIn, type Webhook, type WebhookEvent } from './hooks.js';
import { isInScope } from './scope.js';

/** What is gone or has left names the category that it was in. */
type News = [event: WebhookEvent, targetId: number, formerCategoryId?: number][];
type PostEvent = Extract<StoredEvent, { postId: number }>;

async function closedReport(tx: Transaction, where: Prisma.ReportWhereInput): Promise<News> {
  const report = await tx.report.findFirst({
    where: { ...where, open: false },
    orderBy: { id: 'desc' },
  });
  return report ? [['report.updated', report.id]] : [];
}

async function newsOfPost(
  tx: Transaction,
  { type, postId, createdAt, actorId }: PostEvent,
): Promise<News> {
  const post = await tx.post.findUnique({ where: { id: postId }, include: { thread: true } });
  if (!post) return [];
  const { threadId, removalId, hiddenAt, thread } = post;
  const wasInSight = hiddenAt !== null && hiddenAt <= createdAt;
  const hasEarlier = async (where?: Prisma.PostWhereInput) =>
    (await tx.post.count({ where: { threadId, id: { lt: postId }, ...where }, take: 1 })) > 0;
  switch (type) {
    case 'post.published':
      if (wasInSight) return [['post.restored', postId]];
      return (await hasEarlier())
        ? [['post.created', postId]]
        : [
            ['thread.created', threadId],
            ['post.created', postId],
          ];
    case 'post.edited':
      return post.held ? [] : [['post.updated', postId]];
    case 'post.restored':
      return post.held ? [] : [['post.restored', postId]];
    case 'post.held':
      return wasInSight ? [['post.deleted', postId]] : [];
    case 'post.removed': {
      const news = removalId ? await closedReport(tx, { postId, removalId }) : [];
      if (!post.held) news.push(['post.deleted', postId]);
      if (!post.held && thread.state !== 'visible' && !(await hasEarlier({ removalId })))
        news.push(['thread.deleted', threadId]);
      return news;
    }
    case 'post.reported': {
      const where = { postId, reporterId: actorId, createdAt: { lte: createdAt } };
      const report = await tx.report.findFirst({ where, orderBy: { id: 'desc' } });
      return report ? [['report.created', report.id]] : [];
    }
    case 'post.cleared':
      return closedReport(tx, { postId });
    default:
      return [];
  }
}

/** The last of a thread's erased posts also tells what became of the thread. */
async function newsOfErasure(tx: Transaction, { id, postId, threadId }: PostEvent): Promise<News> {
  const thread = await tx.thread.findUnique({ where: { id: threadId } });
  if (!thread?.categoryId) return [];
  const news: News = [['post.deleted', postId, thread.categoryId]];
  const next = await tx.event.findFirst({ where: { id: { gt: id } }, orderBy: { id: 'asc' } });
  if (next?.type !== 'post.erased' || next.threadId !== threadId)
    news.push([thread.state === 'visible' ? 'thread.updated' : 'thread.deleted', threadId]);
  return news;
}

/** To a hook that cannot follow it, a moved thread is gone. */
async function newsOfMove(tx: Transaction, threadId: number, createdAt: Date): Promise<News> {
  const note = await tx.threadNote.findFirst({
    where: { threadId, kind: 'moved', createdAt: { lte: createdAt } },
    orderBy: { id: 'desc' },
  });
  return [
    ['thread.updated', threadId],
    ['thread.deleted', threadId, note?.categoryId ?? 0],
  ];
}

async function newsOf(tx: Transaction, event: StoredEvent): Promise<News> {
  switch (event.type) {
    case 'member.registered':
      // An applicant joins when they are approved.
      return (await tx.member.count({ where: { id: event.memberId, pending: true } })) ||
        (await tx.event.count({
          where: { id: { gt: event.id }, type: 'member.approved', memberId: event.memberId },
        }))
        ? []
        : [['member.created', event.memberId]];
    case 'member.added':
    case 'member.approved':
      return [['member.created', event.memberId]];
    case 'member.renamed':
    case 'member.edited':
      return [['member.updated', event.memberId]];
    case 'member.deleted':
      return [['member.deleted', event.memberId]];

    case 'post.erased':
      return newsOfErasure(tx, event);
    case 'thread.moved':
      return newsOfMove(tx, event.threadId, event.createdAt);
    case 'thread.split':
      return [
        ['thread.created', event.threadId],
        ['thread.updated', event.fromThreadId],
      ];
    case 'thread.merged':
      return [
        ['thread.deleted', event.fromThreadId],
        ['thread.updated', event.threadId],
      ];
    default:
      return event.type.startsWith('thread.')
        ? [['thread.updated', event.threadId]]
        : newsOfPost(tx, event as PostEvent);
  }
}

/** Most forums have none, and should pay for asking once in a transaction. */
const activeHooks = new WeakMap<Transaction, Webhook[]>();

export const webhookFollower: Follower = {
  name: 'webhooks',
  async handle(forum, tx, event) {
    const active = activeHooks.get(tx) ?? (await webhooksIn(forum, tx, { isActive: true }));
    activeHooks.set(tx, active);
    const hooks = active.filter(({ createdAt }) => createdAt <= event.createdAt);
    if (hooks.length === 0) return { effort: 1 };
    const site = await currentSite(forum, tx);
    let effort = 5;
    for (const [name, targetId, formerCategoryId] of await newsOf(tx, event))
      for (const hook of hooks.filter(({ events }) => events.includes(name))) {
        const isSeen = await isInScope(tx, site, hook, { event: name, targetId });
        const isDue =
          formerCategoryId === undefined
            ? isSeen
            : categoriesOfHook(site, hook).includes(formerCategoryId) &&
              (event.type === 'post.erased' || !isSeen);
        if (isDue)
          await queueDelivery(forum, tx, {
            webhookId: hook.id,
            event: name,
            targetId,
            createdAt: event.createdAt,
          });
        effort += 2;
      }
    return { effort };
  },
};
