// With mail set up, a registration waits beside its mailed link, and is no account until that is used.
// So nobody can hold another person's address, or learn from the form whether it has an account.

import type { Viewer } from '../../access/viewer.js';
import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { DAY } from '../../base/time.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { findToken, issueToken } from '../logins/tokens.js';
import { consumeMessageLimits, enqueue, type Outgoing } from '../../mail/outbox/queueing.js';
import type { FieldValue } from '../profile-fields/values.js';
import { currentSite } from '../site/site.js';
import { refuseBlockedDomain } from '../spam/blocks.js';
import { confirmationMail } from './addresses.js';

export interface Registration {
  email: string;
  displayName: string;
  hash?: string;
  values: [fieldId: number, value: FieldValue][];
  /** A digest of the invitation that they came with. */
  invitation?: string;
  /** The page that they were on their way to. */
  next: string;
}

export interface PendingRegistration extends Registration {
  /** A digest of the ticket that the browser which registered holds. */
  ticketHash: string;
}

const purpose = 'registration';

function registrationIn(token: Prisma.TokenModel | null): PendingRegistration | undefined {
  return token?.data ? (JSON.parse(token.data) as PendingRegistration) : undefined;
}

export async function registrationByLink(
  forum: Forum,
  db: Reader,
  secret: string,
): Promise<PendingRegistration | undefined> {
  return registrationIn(await findToken(forum, db, purpose, secret));
}

export async function registrationByTicket(
  forum: Forum,
  db: Reader,
  ticket?: string,
): Promise<PendingRegistration | undefined> {
  if (!ticket) return undefined;
  const where = { purpose, codeHash: digest(ticket), expiresAt: { gt: forum.now() } };
  return registrationIn(await db.token.findFirst({ where }));
}

/** Whoever made them. */
export async function endRegistrations(tx: Transaction, recipient: string): Promise<void> {
  await tx.token.deleteMany({ where: { purpose, recipient } });
}

function memberAlreadyMail(next: string): Outgoing {
  return {
    subject: say('You already have an account'),
    paragraphs: [
      say(
        'Someone tried to register at {forum} with this address, which already has an account. Nothing has changed.',
      ),
      say('If that was you, log in. If you have forgotten your password, you can reset it there.'),
    ],
    link: { label: say('Log in'), path: `/login?${new URLSearchParams({ next }).toString()}` },
  };
}

/** A member's address is stored and counted like any other. Only its mail differs, and has no such link. */
async function mailLink(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  registration: PendingRegistration,
): Promise<void> {
  const { email: recipient, ticketHash: codeHash } = registration;
  await consumeMessageLimits(forum, tx, viewer, purpose, recipient);
  // A link to an address that was mistyped must not work any more.
  await tx.token.deleteMany({ where: { purpose, codeHash, recipient: { not: recipient } } });
  const data = JSON.stringify(registration);
  const secret = await issueToken(forum, tx, { purpose, recipient, codeHash, data }, DAY);
  const isTaken = await tx.member.count({ where: { email: recipient, emailConfirmed: true } });
  await enqueue(forum, tx, 'mail', recipient, {
    ...(isTaken ? memberAlreadyMail(registration.next) : confirmationMail(secret)),
    language: viewer.locale.language,
  });
}

/** Returns the ticket for the browser to keep. */
export async function awaitConfirmation(
  forum: Forum,
  viewer: Viewer,
  registration: Registration,
): Promise<string> {
  const ticket = randomToken();
  await forum.db.write((tx) =>
    mailLink(forum, tx, viewer, { ...registration, ticketHash: digest(ticket) }),
  );
  return ticket;
}

/** To the same address, or to a corrected one. Returns where it went. */
export async function resendRegistration(
  forum: Forum,
  viewer: Viewer,
  ticket?: string,
  corrected?: string,
): Promise<string> {
  if (corrected) refuseBlockedDomain((await currentSite(forum)).settings, corrected);
  return forum.db.write(async (tx) => {
    const registration = await registrationByTicket(forum, tx, ticket);
    if (!registration)
      throw new Refusal(
        410,
        say('No registration is waiting to be confirmed. If you have used the link, log in.'),
      );
    const email = corrected ?? registration.email;
    await mailLink(forum, tx, viewer, { ...registration, email });
    return email;
  });
}
