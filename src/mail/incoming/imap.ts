// Fetches from a mailbox. A mail is marked as read once it has been dealt with, so a crash or a second
// node can only bring it again, which changes nothing. None is ever deleted.

import { setTimeout as sleep } from 'node:timers/promises';
import { ImapFlow } from 'imapflow';
import { describeError } from '../../base/errors.js';
import { bareHostname } from '../../base/ip-addresses.js';
import { Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { isLoopback } from '../../config/urls.js';
import { isOutage } from '../../db/outages.js';
import type { Forum } from '../../models/forum.js';
import { isSendingPaused } from '../../models/site/copies.js';
import { readInWorker } from './reading-in-worker.js';
import { receive } from './receiving.js';

/** In rests of the background work, which are half a second. */
const RESTS = { betweenLooks: 6, afterFailure: 60 };

/** Runs `work` with the mailbox open. */
export async function withMailbox<T>(
  forum: Forum,
  address: string,
  work: (client: ImapFlow) => Promise<T>,
): Promise<T> {
  const url = new URL(address);
  const secure = url.protocol === 'imaps:';
  const client = new ImapFlow({
    host: bareHostname(url),
    port: Number(url.port || (secure ? 993 : 143)),
    secure,
    doSTARTTLS: secure ? undefined : !isLoopback(address),
    auth: { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) },
    connectionTimeout: forum.timeoutMs,
    greetingTimeout: forum.timeoutMs,
    socketTimeout: 6 * forum.timeoutMs,
    disableAutoIdle: true,
    logger: false,
  });
  // The command that is under way fails too, and says more.
  client.on('error', () => undefined);
  try {
    await client.connect().catch((cause: unknown) => {
      const isRefused = cause instanceof Error && 'authenticationFailed' in cause;
      throw new Error(
        isRefused
          ? 'The mailbox refuses the user name or password in IMAP_URL'
          : 'Cannot reach the server in IMAP_URL, or not by TLS',
        { cause },
      );
    });
    await client
      .mailboxOpen(decodeURIComponent(url.pathname.slice(1)) || 'INBOX')
      .catch((cause: unknown) => {
        throw new Error('Cannot open the folder in IMAP_URL', { cause });
      });
    return await work(client);
  } finally {
    client.close();
  }
}

export async function unreadIn(client: ImapFlow): Promise<number[]> {
  // A server tells of new mail only in response to some command.
  await client.noop();
  const uids = await client.search({ seen: false }, { uid: true });
  if (!uids) throw new Error('The connection to the server in IMAP_URL was lost');
  return uids;
}

async function take(forum: Forum, client: ImapFlow, uid: number): Promise<void> {
  const mail = await client.fetchOne(
    String(uid),
    { source: { maxLength: LIMITS.mailBytes + 1 } },
    { uid: true },
  );
  if (!mail || !mail.source) return;
  const flags = ['\\Seen'];
  try {
    const outcome = await receive(forum, mail.source, '', readInWorker);
    forum.log.info({ uid, outcome }, 'a mail came in');
  } catch (error) {
    if (isOutage(error) || error instanceof Refusal) throw error;
    // One that can never be dealt with must not hold up the rest.
    forum.log.error({ err: error, uid }, 'a mail could not be dealt with, and has been flagged');
    flags.push('\\Flagged');
  }
  await client.messageFlagsAdd(String(uid), flags, { uid: true });
}

export async function pollMailbox(
  forum: Forum,
  address: string,
  signal: AbortSignal,
): Promise<void> {
  const rest = (count: number) =>
    sleep(count * forum.pollIntervalMs, undefined, { signal }).catch(() => undefined);

  async function watch(client: ImapFlow): Promise<void> {
    const close = () => client.close();
    signal.addEventListener('abort', close);
    try {
      while (!signal.aborted) {
        for (const uid of await unreadIn(client)) await take(forum, client, uid);
        await rest(RESTS.betweenLooks);
      }
    } finally {
      signal.removeEventListener('abort', close);
    }
  }

  async function look(): Promise<void> {
    if (!(await isSendingPaused(forum))) await withMailbox(forum, address, watch);
  }

  const complain = (error: unknown) => {
    if (!signal.aborted) forum.log.warn({ cause: describeError(error) }, 'could not fetch mail');
  };
  while (!signal.aborted) {
    await look().catch(complain);
    await rest(RESTS.afterFailure);
  }
}
