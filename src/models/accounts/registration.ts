import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, Refusal } from '../../base/refusal.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../core/forum.js';
import { consumeRateLimitUpFront } from '../core/rate-limits.js';
import { recordEvent } from '../events/events.js';
import { captchaAnswer, checkCaptcha } from '../logins/captcha.js';
import { insertMember, newAccount } from '../members/creation.js';
import { hashChosen } from '../passwords/choosing.js';
import { currentSite } from '../site/site.js';
import { mailConfirmation } from './addresses.js';

/** `homepage` is a honeypot: people never see the field, and robots fill it in. */
export const registrationForm = newAccount.extend({
  homepage: z.unknown().optional(),
  ...captchaAnswer.shape,
});

export interface Registered {
  id: number;
  pending: boolean;
}

/** Checks that registration is open, counts the attempt, and says whether it needs approval. */
export async function beginRegistration(
  forum: Forum,
  viewer: Viewer,
): Promise<{ pending: boolean }> {
  const { registration } = (await currentSite(forum)).settings;
  if (registration === 'closed') throw forbidden(say('This forum is not taking new members.'));

  await consumeRateLimitUpFront(forum, viewer, 'registering');
  return { pending: registration === 'approved' };
}

export async function register(
  forum: Forum,
  viewer: Viewer,
  { email, displayName, password, homepage, ...answer }: z.infer<typeof registrationForm>,
): Promise<Registered> {
  if ((await currentSite(forum)).settings.registrationCaptcha)
    await checkCaptcha(forum, viewer, answer);
  const { pending } = await beginRegistration(forum, viewer);
  if (homepage)
    throw new Refusal(422, say('A hidden field was filled in. Please try again without autofill.'));

  const hash = await hashChosen(forum, password);
  return forum.db.write(async (tx) => {
    const id = await insertMember(tx, {
      email,
      displayName,
      hash,
      pending,
      createdAt: forum.now(),
    });
    if (forum.config.mail) await mailConfirmation(forum, tx, viewer, id, email);
    await recordEvent(forum, tx, viewer, { type: 'member.registered', memberId: id });
    await recordAudit(forum, tx, viewer, 'member.registered', { memberId: id });
    return { id, pending };
  });
}
