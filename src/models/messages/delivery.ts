import { setTimeout as sleep } from 'node:timers/promises';
import type { Prisma } from '../../db/database.js';
import { fingerprint } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { Undelivered, type Letter } from '../../mail/channel.js';
import { unseal } from '../../sealing.js';
import { after, HOUR, MINUTE, SECOND } from '../../time.js';
import { channelOf, type ChannelName } from './outbox.js';

const POLL_INTERVAL = SECOND / 2;
/** Longer than any attempt. If a node dies while sending, another takes the message after this. */
const LEASE = 2 * MINUTE;

const backOff = (attempts: number): number => Math.min(HOUR, 15 * SECOND * 2 ** (attempts - 1));

async function claim(forum: Forum, channel: ChannelName): Promise<Prisma.OutboxModel | null> {
  const now = forum.now();
  const due = {
    where: { channel, dueAt: { lte: now }, OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] },
    orderBy: [{ attempts: 'asc' }, { id: 'asc' }],
  } satisfies Prisma.OutboxFindFirstArgs;
  if (!(await forum.db.read.outbox.findFirst(due))) return null;
  return forum.db.write(async (tx) => {
    const message = await tx.outbox.findFirst(due);
    return (
      message &&
      tx.outbox.update({
        where: { id: message.id },
        data: { dueAt: after(now, LEASE), attempts: { increment: 1 } },
      })
    );
  });
}

/** Returns whether there was a message to try. */
async function deliverNext(forum: Forum, channel: ChannelName): Promise<boolean> {
  const message = await claim(forum, channel);
  if (!message) return false;
  const { id, recipient, content, attempts } = message;
  try {
    const letter = unseal(forum.config.secret, content);
    if (!letter) throw new Undelivered('It was queued under another SECRET.', true);
    await (
      await channelOf(forum, channel)
    ).send(recipient, JSON.parse(letter) as Letter, `${id}.${fingerprint(content)}`);
    await forum.db.write((tx) => tx.outbox.deleteMany({ where: { id } }));
  } catch (error) {
    if (!(error instanceof Undelivered)) throw error;
    forum.log.warn(
      { channel, outboxId: id, attempts },
      'a message could not be delivered; see Administration, Mail',
    );
    const dueAt = error.isFinal ? null : after(forum.now(), backOff(attempts));
    await forum.db.write((tx) =>
      tx.outbox.updateMany({ where: { id }, data: { dueAt, lastError: error.message } }),
    );
  }
  return true;
}

async function courier(forum: Forum, channel: ChannelName, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const wasBusy = await deliverNext(forum, channel).catch((error: unknown) =>
      forum.log.error({ err: error }, 'the outbox could not be worked'),
    );
    if (!wasBusy) await sleep(POLL_INTERVAL, undefined, { signal }).catch(() => undefined);
  }
}

/** Works the outbox until told to stop. Each channel has its own loop, so a slow one holds up no other. */
export function couriers(forum: Forum, signal: AbortSignal): Promise<void>[] {
  return (['mail', 'sms'] as const)
    .filter((name) => forum.config[name])
    .map((name) => courier(forum, name, signal));
}
