import { z } from 'zod';
import { FURTHER_NOTICE } from '../../access/standing.js';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, Refusal } from '../../base/refusal.js';
import { recordAudit } from '../audit/recording.js';
import { anyText } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimitUpFront } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { captchaAnswer, checkCaptcha } from '../logins/captcha.js';
import { insertMember, newAccount } from '../members/creation.js';
import { hashChosen } from '../passwords/choosing.js';
import { currentSite } from '../site/site.js';
import { refuseBlockedAddress, refuseBlockedDomain } from '../spam/blocks.js';
import { checkAnswer } from '../spam/question.js';
import { mailConfirmation } from './addresses.js';

/** `homepage` is a honeypot: people never see the field, and robots fill it in. */
export const registrationForm = newAccount.extend({
  homepage: z.unknown().optional(),
  ...captchaAnswer.shape,
  answer: anyText,
});

export interface Registered {
  id: number;
  pending: boolean;
}

/** Checks that registration is open, counts the attempt, and says whether it needs approval. */
export async function beginRegistration(
  forum: Forum,
  viewer: Viewer,
  email?: string,
): Promise<{ pending: boolean }> {
  const { settings } = await currentSite(forum);
  const { registration } = settings;
  if (registration === 'closed') throw forbidden(say('This forum is not taking new members.'));

  refuseBlockedAddress(settings, viewer);
  await consumeRateLimitUpFront(forum, viewer, 'registering');
  if (email) refuseBlockedDomain(settings, email);
  return { pending: registration === 'approved' };
}

export async function register(
  forum: Forum,
  viewer: Viewer,
  { email, displayName, password, homepage, answer, ...captcha }: z.infer<typeof registrationForm>,
): Promise<Registered> {
  const { settings } = await currentSite(forum);
  // With both, either will do. The question stays the same, so each try at it counts as an attempt.
  const isAsked =
    settings.question !== '' && !(settings.registrationCaptcha && (captcha.captcha || !answer));
  if (settings.registrationCaptcha && !isAsked) await checkCaptcha(forum, viewer, captcha);
  const { pending } = await beginRegistration(forum, viewer, email);
  if (isAsked) checkAnswer(settings, answer);
  if (homepage)
    throw new Refusal(422, say('A hidden field was filled in. Please try again without autofill.'));

  const hash = await hashChosen(forum, password);
  return forum.db.write(async (tx) => {
    const id = await insertMember(tx, {
      email,
      displayName,
      hash,
      pending,
      newcomerUntil: FURTHER_NOTICE,
      createdAt: forum.now(),
    });
    if (forum.config.mail) await mailConfirmation(forum, tx, viewer, id, email);
    await recordEvent(forum, tx, viewer, { type: 'member.registered', memberId: id });
    await recordAudit(forum, tx, viewer, 'member.registered', { memberId: id });
    return { id, pending };
  });
}
