import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { cached } from '../../base/cache.js';
import { sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { invalid, notFound } from '../../base/refusal.js';
import { captchaSvg, captchaText } from '../../content/captcha.js';
import { rasterise } from '../../content/images/converting.js';
import { fold } from '../../content/text.js';
import { anyText } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { isLiveChallenge, issueChallenge, consumeChallenge } from './challenges.js';

export const captchaResponse = z.object({ challenge: anyText, captcha: anyText });

export type CaptchaResponse = z.infer<typeof captchaResponse>;

/** Text and drawing follow from the challenge, so loading the picture again gives no second view of it. */
const seedOf = (forum: Forum, challenge: string): string =>
  sign(forum.config.secret, `captcha:${challenge}`);

export function newCaptcha(forum: Forum, viewer: Viewer): string {
  return issueChallenge(forum, viewer, 'captcha');
}

export function solutionOf(forum: Forum, challenge: string): string {
  return captchaText(seedOf(forum, challenge));
}

export function captchaPicture(forum: Forum, viewer: Viewer, challenge: string): Promise<Buffer> {
  if (!isLiveChallenge(forum, viewer, 'captcha', challenge)) throw notFound();
  const seed = seedOf(forum, challenge);
  return cached(forum.cache, `captcha ${seed}`, 1, () => rasterise(captchaSvg(seed)));
}

/** A picture is good for one response, right or wrong. */
export async function checkCaptcha(
  forum: Forum,
  viewer: Viewer,
  { challenge, captcha }: CaptchaResponse,
): Promise<void> {
  const typed = fold(captcha).replace(/\s/g, '').toUpperCase();
  if (!typed) throw invalid({ captcha: say('Type the characters in the picture.') });
  if (
    !(await consumeChallenge(forum, viewer, 'captcha', challenge)) ||
    typed !== solutionOf(forum, challenge)
  ) {
    throw invalid({ captcha: say('Those were not the characters. Here is a new picture.') });
  }
}
