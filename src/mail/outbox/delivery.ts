import { fingerprint } from '../../base/digest.js';
import { unseal } from '../../base/sealing.js';
import { after, DAY, HOUR, MINUTE, SECOND } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma } from '../../db/database.js';
import { Undelivered, type Letter } from '../transport/channel.js';
import { restWhileBusy, runInBackground } from '../../models/background.js';
import type { Forum } from '../../models/forum.js';
import { isSendingPaused } from '../../models/site/copies.js';
import { pauseMail } from './bounces.js';
import { channelOf } from './channels.js';

/** Notifications and digests queue apart, so that a login code never waits behind thousands of them. */
const LANES = { mail: 'mail', sms: 'sms', notification: 'mail', digest: 'mail' } as const;
type Lane = keyof typeof LANES;

/** Makes the letter for a queued message at the moment of sending, or nothing if it is no longer wanted. */
export type LetterWriter = (
  forum: Forum,
  content: string,
  recipient: string,
) => Letter | Promise<Letter | undefined>;
/** Longer than any attempt. If a node dies while sending, another takes the message after this. */
const LEASE = 2 * MINUTE;

const backOff = (attempts: number): number => Math.min(HOUR, 15 * SECOND * 2 ** (attempts - 1));

/** Without a `dueAt`, a message waits for the owner to send it again. */
function afterFailure(
  now: Date,
  { createdAt, attempts }: Prisma.OutboxModel,
  { isFinal, message }: Undelivered,
): { dueAt: Date | null; lastError: string } {
  if (isFinal) return { dueAt: null, lastError: message };
  if (now >= after(createdAt, LIMITS.deliveryDays * DAY))
    return { dueAt: null, lastError: `Given up after ${LIMITS.deliveryDays} days. ${message}` };
  return { dueAt: after(now, backOff(attempts)), lastError: message };
}

async function claim(forum: Forum, channel: Lane): Promise<Prisma.OutboxModel | null> {
  const now = forum.now();
  const due = {
    where: { channel, dueAt: { lte: now }, OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] },
    orderBy: [{ dueAt: 'asc' }, { id: 'asc' }],
  } satisfies Prisma.OutboxFindFirstArgs;
  if (!(await forum.db.read.outbox.findFirst(due)) || (await isSendingPaused(forum))) return null;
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

function unsealLetter(forum: Forum, content: string): Letter {
  const letter = unseal(forum.config.secret, content);
  if (!letter) throw new Undelivered('It was queued under another SECRET.', true);
  return JSON.parse(letter) as Letter;
}

/** Returns whether there was a message to try. */
async function deliverNext(forum: Forum, channel: Lane, write: LetterWriter): Promise<boolean> {
  const message = await claim(forum, channel);
  if (!message) return false;
  const { id, recipient, content, attempts } = message;
  try {
    const letter = await write(forum, content, recipient);
    const carrier = await channelOf(forum, LANES[channel]);
    if (letter) await carrier.send(recipient, letter, `${id}.${fingerprint(content + recipient)}`);
    await forum.db.write((tx) => tx.outbox.deleteMany({ where: { id } }));
  } catch (error) {
    if (!(error instanceof Undelivered)) throw error;
    forum.log.warn(
      { channel, outboxId: id, attempts },
      'a message could not be delivered; see Administration, Mail',
    );
    const data = afterFailure(forum.now(), message, error);
    await forum.db.write(async (tx) => {
      await tx.outbox.updateMany({ where: { id }, data });
      if (error.isBadAddress) await pauseMail(forum, tx, recipient);
    });
  }
  return true;
}

/** Works the outbox until told to stop. Each lane has its own loop, so a slow one holds up no other. */
export function startDelivery(
  forum: Forum,
  signal: AbortSignal,
  writers: Partial<Record<Lane, LetterWriter>>,
): Promise<void>[] {
  return (Object.keys(LANES) as Lane[])
    .filter((lane) => forum.config[LANES[lane]])
    .map((lane) =>
      runInBackground(forum, signal, async () => {
        const wasBusy = await deliverNext(forum, lane, writers[lane] ?? unsealLetter);
        // Nobody is waiting for a digest, and many may be waiting for a page.
        if (wasBusy && lane === 'digest') await restWhileBusy(10, signal);
        return wasBusy;
      }),
    );
}
