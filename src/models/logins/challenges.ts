import type { Viewer } from '../../access/viewer.js';
import { randomToken, sameSecret, sign } from '../../base/digest.js';
import { after, MINUTE } from '../../base/time.js';
import type { Forum } from '../forum.js';
import { spendOnce } from './tokens.js';

// A challenge, for a CAPTCHA or a passkey, is signed rather than stored, so that showing a form
// writes nothing. It belongs to one session, and a row is written when it has been used.

const LIFETIME = 30 * MINUTE;

/** `parts` are its expiry and a nonce. */
function signed(forum: Forum, viewer: Viewer, purpose: string, parts: string[]): string {
  const signature = sign(forum.config.secret, [purpose, viewer.sessionId, ...parts].join());
  return [...parts, signature].join('.');
}

export function issueChallenge(forum: Forum, viewer: Viewer, purpose: string): string {
  const expiry = String(after(forum.now(), LIFETIME).getTime());
  return signed(forum, viewer, purpose, [expiry, randomToken().slice(0, 22)]);
}

export function isLiveChallenge(
  forum: Forum,
  viewer: Viewer,
  purpose: string,
  challenge: string,
): boolean {
  const [expiry = '', nonce = ''] = challenge.split('.');
  return (
    sameSecret(challenge, signed(forum, viewer, purpose, [expiry, nonce])) &&
    Number(expiry) > forum.now().getTime()
  );
}

/** True the first time only. */
export async function consumeChallenge(
  forum: Forum,
  viewer: Viewer,
  purpose: string,
  challenge: string,
): Promise<boolean> {
  if (!isLiveChallenge(forum, viewer, purpose, challenge)) return false;
  return forum.db.write((tx) => spendOnce(forum, tx, challenge, LIFETIME));
}
