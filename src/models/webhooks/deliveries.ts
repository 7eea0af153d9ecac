// The queue of each webhook, which is also its log.

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, found } from '../../base/refusal.js';
import { after, DAY, HOUR, MINUTE, SECOND } from '../../base/time.js';
import { cleanLine, truncate } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { isSendingPaused } from '../site/copies.js';
import { findWebhook } from './managing.js';

export type Delivery = Prisma.WebhookDeliveryModel;

export interface Attempt {
  state: 'delivered' | 'failed' | 'skipped';
  outcome: string;
  /** The receiver asked the whole hook to wait, for at least so many milliseconds. */
  retryAfter?: number;
  /** The receiver wants no more. */
  isGone?: boolean;
}

export const TEST_EVENT = 'webhook.test';

/** About two days in all. */
const WAITS = [5 * SECOND, 30 * SECOND, 2 * MINUTE, 10 * MINUTE, HOUR, 4 * HOUR, 12 * HOUR, DAY];

/** Longer than any attempt. If a node dies while sending, another takes the delivery after this. */
const LEASE = MINUTE;

export async function queueDelivery(
  forum: Forum,
  tx: Transaction,
  delivery: Pick<Delivery, 'webhookId' | 'event' | 'targetId' | 'createdAt'>,
): Promise<number> {
  const row = {
    ...delivery,
    messageId: `msg_${randomUUID().replaceAll('-', '')}`,
    dueAt: forum.now(),
  };
  return found((await insertRows(tx, 'WebhookDelivery', [row], 'id'))[0]);
}

function readyAt(now: Date): Prisma.WebhookWhereInput {
  return { isActive: true, OR: [{ waitsUntil: null }, { waitsUntil: { lte: now } }] };
}

export async function hooksWithWork(forum: Forum): Promise<number[]> {
  const { db, now } = forum;
  const rows = await db.read.webhook.findMany({
    where: { ...readyAt(now()), deliveries: { some: { dueAt: { lte: now() } } } },
    select: { id: true },
  });
  return rows.length > 0 && (await isSendingPaused(forum)) ? [] : rows.map(({ id }) => id);
}

export function claimDelivery({ db, now }: Forum, webhookId: number): Promise<Delivery | null> {
  return db.write(async (tx) => {
    const due = await tx.webhookDelivery.findFirst({
      where: { webhookId, dueAt: { lte: now() }, webhook: readyAt(now()) },
      orderBy: [{ dueAt: 'asc' }, { id: 'asc' }],
    });
    const data = { dueAt: after(now(), LEASE), attempts: { increment: 1 } };
    return due && tx.webhookDelivery.update({ where: { id: due.id }, data });
  });
}

export function recordAttempt(
  { db, now }: Forum,
  { id, webhookId, event, attempts, createdAt }: Delivery,
  attempt: Attempt,
): Promise<void> {
  const { state, outcome, retryAfter, isGone } = attempt;
  const hasFailed = state === 'failed' && !isGone;
  const wait = hasFailed && event !== TEST_EVENT ? WAITS[attempts - 1] : undefined;
  const waitsUntil =
    hasFailed && retryAfter !== undefined
      ? after(now(), Math.min(Math.max(wait ?? 0, retryAfter), HOUR))
      : undefined;
  // While the whole hook waits, this one keeps its place at the head of the queue.
  const next = wait
    ? { state: 'waiting', dueAt: waitsUntil && wait <= HOUR ? createdAt : after(now(), wait) }
    : { state, dueAt: null };
  return db.write(async (tx) => {
    await tx.webhookDelivery.updateMany({
      where: { id },
      data: { ...next, outcome: truncate(cleanLine(outcome), 300) },
    });
    if (waitsUntil) await tx.webhook.updateMany({ where: { id: webhookId }, data: { waitsUntil } });
    if (isGone)
      await tx.webhook.updateMany({ where: { id: webhookId }, data: { isActive: false } });
  });
}

/** The newest first. */
export async function listDeliveries(
  forum: Forum,
  viewer: Viewer,
  webhookId: number,
  window: { skip: number; take: number },
): Promise<Delivery[]> {
  await findWebhook(forum, viewer, webhookId);
  return forum.db.read.webhookDelivery.findMany({
    where: { webhookId },
    orderBy: { id: 'desc' },
    ...window,
  });
}

/** Gives the sender a moment, so that whoever asked can usually see how it went. */
async function afterAttempt(forum: Forum, id: number): Promise<Delivery> {
  for (let looks = 1; ; looks++) {
    const delivery = found(await forum.db.read.webhookDelivery.findUnique({ where: { id } }));
    if (delivery.outcome || looks === 30) return delivery;
    await sleep(100);
  }
}

async function demandActive(forum: Forum, viewer: Viewer, webhookId: number): Promise<void> {
  if (!(await findWebhook(forum, viewer, webhookId)).isActive)
    throw conflict(say('This webhook is turned off. Turn it on first.'));
  if (await isSendingPaused(forum))
    throw conflict(say('Mail and webhooks are paused. Resume them first.'));
}

export async function testWebhook(
  forum: Forum,
  viewer: Viewer,
  webhookId: number,
): Promise<Delivery> {
  await demandActive(forum, viewer, webhookId);
  const test = { webhookId, event: TEST_EVENT, targetId: webhookId, createdAt: forum.now() };
  return afterAttempt(forum, await forum.db.write((tx) => queueDelivery(forum, tx, test)));
}

/** Under the same webhook-id, with the record as it is now. */
export async function resendDelivery(forum: Forum, viewer: Viewer, id: number): Promise<Delivery> {
  const { webhookId } = found(await forum.db.read.webhookDelivery.findUnique({ where: { id } }));
  await demandActive(forum, viewer, webhookId);
  const data = { state: 'waiting', dueAt: forum.now(), outcome: '' };
  await forum.db.write((tx) => tx.webhookDelivery.updateMany({ where: { id }, data }));
  return afterAttempt(forum, id);
}
