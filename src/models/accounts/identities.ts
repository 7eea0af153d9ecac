import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, truncate } from '../../content/text.js';
import type { Reader } from '../../db/database.js';
import { displayName, email } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { keepAWayIn, sensitiveChange } from '../logins/sensitive.js';
import { demandConfirmed } from '../members/confirmed.js';
import { beginRegistration, enrol } from './registration.js';

/** What a provider says of someone. Only issuer and subject identify them. */
export interface Claims {
  issuer: string;
  subject: string;
  name: string;
  email?: string;
  isEmailVerified: boolean;
  /** Whether they proved who they are just now, rather than being remembered there. */
  isRecent: boolean;
}

const ADDRESS_TAKEN = say(
  'An account here already has your e-mail address. Log in to it another way, then link the two under Preferences, Security.',
);

/** The member with this identity, who is registered now if there is none. */
export async function memberWith(
  forum: Forum,
  viewer: Viewer,
  { issuer, subject, name, email: claimed, isEmailVerified }: Claims,
): Promise<number> {
  const where = { issuer_subject: { issuer, subject } };
  const known = await forum.db.read.identity.findUnique({ where });
  if (known) return known.memberId;

  const address = email.safeParse(claimed).data;
  const isTaken = async (db: Reader) =>
    address !== undefined && (await db.member.count({ where: { email: address } })) > 0;
  if (isEmailVerified && (await isTaken(forum.db.read))) throw new Refusal(409, ADDRESS_TAKEN);
  const admission = await beginRegistration(forum, viewer, address);
  return forum.db.write(async (tx) => {
    const raced = await tx.identity.findUnique({ where });
    if (raced) return raced.memberId;
    // Anyone can claim an unverified address, so it gives no say over the account that has it.
    const kept = !isEmailVerified && (await isTaken(tx)) ? undefined : address;
    const memberId = await enrol(forum, tx, viewer, admission, {
      displayName: displayName
        .catch('New member')
        .parse(truncate(cleanLine(name), LIMITS.displayName.max)),
      email: kept,
      emailConfirmed: kept !== undefined && isEmailVerified,
      method: 'single sign-on',
    });
    await tx.identity.create({ data: { issuer, subject, memberId } });
    return memberId;
  });
}

export async function isLinked(forum: Forum, viewer: Viewer): Promise<boolean> {
  return (await forum.db.read.identity.count({ where: { memberId: memberOf(viewer).id } })) > 0;
}

export async function linkIdentity(
  forum: Forum,
  viewer: Viewer,
  { issuer, subject }: Claims,
): Promise<void> {
  demandConfirmed(forum, viewer);
  await sensitiveChange(forum, viewer, 'identity.linked', async (tx, { id: memberId }) => {
    if (await tx.identity.count({ where: { issuer, subject } }))
      throw new Refusal(409, say('That identity is already linked to an account here.'));
    await tx.identity.create({ data: { issuer, subject, memberId } });
  });
}

export function unlinkIdentities(forum: Forum, viewer: Viewer): Promise<void> {
  return sensitiveChange(forum, viewer, 'identity.unlinked', async (tx, { id: memberId }) => {
    await tx.identity.deleteMany({ where: { memberId } });
    await keepAWayIn(forum, tx, memberId);
  });
}
