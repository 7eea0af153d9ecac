// Who may join, on what terms, and what a new member starts with.

import { FURTHER_NOTICE } from '../../access/standing.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import { catalogueNameOf } from '../../i18n/locales.js';
import { scheduleDigest } from '../../mail/digests/schedule.js';
import { recordAudit } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import type { Forum } from '../forum.js';
import { findInvitation, spendInvitation } from '../invitations/accepting.js';
import { insertMember, type NewMember } from '../members/creation.js';
import { consumeRateLimitUpFront, type Rate } from '../rate-limits.js';
import { currentSite, settingsIn } from '../site/site.js';
import { refuseBlockedAddress, refuseBlockedDomain } from '../spam/blocks.js';
import { mailConfirmation } from './addresses.js';

/** On what terms someone joins. */
export interface Admission {
  /** A digest of the invitation to spend. */
  invitation?: string;
  pending: boolean;
  /** What their attempts count against. */
  rate?: Rate;
}

/** Refuses those who may not register. An invitation opens a closed forum, and needs no approval. */
export async function admissionOf(
  forum: Forum,
  viewer: Viewer,
  email?: string,
  providerKey = '',
): Promise<Admission> {
  const { settings } = await currentSite(forum);
  // A class or an office that is invited together shares one address.
  if (await findInvitation(forum, forum.db.read, viewer.invitation))
    return { invitation: viewer.invitation, pending: false, rate: 'registeringInvited' };
  const isTrusted = settings.trustedProviders.includes(providerKey);
  if (settings.registration === 'closed' && !isTrusted)
    throw forbidden(say('This forum is not taking new members.'));
  refuseBlockedAddress(settings, viewer);
  if (email) refuseBlockedDomain(settings, email);
  return isTrusted
    ? { pending: false }
    : { pending: settings.registration === 'approved', rate: 'registering' };
}

/** The same, and counts the attempt. */
export async function beginRegistration(
  forum: Forum,
  viewer: Viewer,
  email?: string,
  providerKey?: string,
): Promise<Admission> {
  const admission = await admissionOf(forum, viewer, email, providerKey);
  if (admission.rate) await consumeRateLimitUpFront(forum, viewer, admission.rate);
  return admission;
}

/** Makes the member, however they registered. Returns the id. */
export async function enrol(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  { invitation, pending }: Admission,
  { method, ...member }: Omit<NewMember, 'createdAt'> & { method?: string },
): Promise<number> {
  const invited = invitation ? await spendInvitation(forum, tx, invitation) : undefined;
  const emailConfirmed =
    member.emailConfirmed === true || (invited !== undefined && invited.email === member.email);
  const memberId = await insertMember(tx, {
    ...member,
    ...(invited ? { roleIds: invited.roleIds } : { newcomerUntil: FURTHER_NOTICE }),
    emailConfirmed,
    pending,
    createdAt: forum.now(),
  });
  const { newMemberDigest: digest, language: forumLanguage } = await settingsIn(tx);
  // Mail has no browser to ask, so someone who joins in another language keeps it.
  const { language } = viewer.locale;
  if (catalogueNameOf(language) !== catalogueNameOf(forumLanguage))
    await tx.member.updateMany({ where: { id: memberId }, data: { language } });
  if (digest !== 'none') {
    await tx.member.updateMany({ where: { id: memberId }, data: { digest } });
    await scheduleDigest(forum, tx, memberId);
  }
  if (member.email && !emailConfirmed && forum.config.mail)
    await mailConfirmation(forum, tx, viewer, memberId, member.email);
  await recordEvent(forum, tx, viewer, { type: 'member.registered', memberId });
  await recordAudit(forum, tx, viewer, 'member.registered', {
    memberId,
    detail: [method, invited && `invitation #${invited.id} of @${invited.maker.handle}`]
      .filter(Boolean)
      .join(', '),
  });
  return memberId;
}
