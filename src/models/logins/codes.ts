import { randomInt } from 'node:crypto';
import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { digest, randomToken, sameSecret, sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { after, MINUTE } from '../../base/time.js';
import { normalized } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import type { ChannelName } from '../../mail/outbox/channels.js';
import {
  consumeMessageLimits,
  enqueue,
  memberReachedAt,
  type Outgoing,
} from '../../mail/outbox/queueing.js';
import { email, parse, required } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { proveAddress } from './first-proof.js';
import { readPhoneNumber } from './phone-numbers.js';
import { findToken, issueToken, type Purpose } from './tokens.js';

const LIFETIME = 10 * MINUTE;
const TRIES = 5;

export const recipientForm = z.object({ recipient: required });
/** As people type and paste them: with spaces or dashes, or in full-width digits. */
export const codeForm = z.object({
  code: required.transform((code) => normalized(code, 'NFKC').replace(/[\s-]/g, '').toUpperCase()),
});

/** A code is good only together with its ticket, which stays in the session that asked for it. */
export async function issueCode(
  forum: Forum,
  tx: Transaction,
  details: { purpose: Purpose; memberId?: number; recipient: string },
): Promise<{ ticket: string; message: Outgoing }> {
  const [ticket, code] = [randomToken(), String(randomInt(1e6)).padStart(6, '0')];
  const codeHash = sign(forum.config.secret, ticket + code);
  await issueToken(forum, tx, { ...details, codeHash }, LIFETIME, ticket);
  const paragraphs = [
    say('{code} is your code for {forum}.', { code }),
    say('It works once, for 10 minutes. Give it to nobody.'),
  ];
  return {
    ticket,
    message: {
      subject: say('Your login code'),
      paragraphs,
      expiresAt: after(forum.now(), LIFETIME),
    },
  };
}

export async function consumeCode(
  forum: Forum,
  tx: Transaction,
  purpose: Purpose,
  ticket: string,
  code: string,
  isKept = false,
): Promise<Prisma.TokenModel | undefined> {
  const token = await findToken(forum, tx, purpose, ticket);
  if (!token) return undefined;
  const isRight = sameSecret(token.codeHash ?? '', sign(forum.config.secret, ticket + code));
  const where = { id: token.id };
  if (isRight && isKept) return token;
  if (isRight || token.tries + 1 >= TRIES) await tx.token.delete({ where });
  else await tx.token.update({ where, data: { tries: { increment: 1 } } });
  return isRight ? token : undefined;
}

/** Returns whether it was still there. */
export async function endLoginCode(tx: Transaction, ticket: string): Promise<boolean> {
  return (await tx.token.deleteMany({ where: { id: digest(ticket) } })).count > 0;
}

/**
 * Whose code it is, if it is right. A mailed one also proves their address. A script learns of a
 * second factor only by trying, so its code is kept until `endLoginCode`.
 */
export function consumeLoginCode(
  forum: Forum,
  viewer: Viewer,
  ticket: string,
  code: string,
  isScript: boolean,
): Promise<{ memberId: number; wasClaimed: boolean } | undefined> {
  return forum.db.write(async (tx) => {
    const where = { id: digest(ticket), member: { hasSecondFactor: true } };
    const isKept = isScript && (await tx.token.count({ where })) > 0;
    const token = await consumeCode(forum, tx, 'login-code', ticket, code, isKept);
    if (!token?.memberId) return undefined;
    const { memberId, recipient } = token;
    return { memberId, wasClaimed: await proveAddress(forum, tx, viewer, { memberId, recipient }) };
  });
}

/** Behaves the same whether or not the address or number belongs to a member. */
export async function requestLoginCode(
  forum: Forum,
  viewer: Viewer,
  typed: string,
  knownIds: number[],
): Promise<{ ticket: string; channel: ChannelName }> {
  const { mail, sms } = forum.config;
  const channel = sms && !(mail && /[@\p{L}]/u.test(typed)) ? 'sms' : 'mail';
  const recipient =
    channel === 'sms'
      ? await readPhoneNumber(forum, 'recipient', typed)
      : parse(z.object({ recipient: email }), { recipient: typed }).recipient;
  return forum.db.write(async (tx) => {
    const member = await memberReachedAt(tx, channel, recipient);
    const isOwnBrowser = knownIds.includes(member?.id ?? 0);
    await consumeMessageLimits(forum, tx, viewer, 'code', recipient, isOwnBrowser);
    const { ticket, message } = await issueCode(forum, tx, {
      purpose: 'login-code',
      memberId: member?.id,
      recipient,
    });
    if (member)
      await enqueue(forum, tx, channel, recipient, {
        ...message,
        language: viewer.locale.language,
      });
    return { ticket, channel };
  });
}

export const WRONG_SENT_CODE = say(
  'That code is wrong, or no longer good. After five tries, ask for a new one.',
);
