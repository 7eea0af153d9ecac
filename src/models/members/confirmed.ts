import type { Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Forum } from '../forum.js';

export function needsConfirmation(forum: Forum, { member }: Viewer): boolean {
  return forum.config.mail !== undefined && member !== null && !member.emailConfirmed;
}

/**
 * Guards posting, and adding ways to log in: whoever registered with someone else's address must
 * not be able to leave themselves a way back for when its owner resets the password.
 */
export function demandConfirmed(forum: Forum, viewer: Viewer): void {
  if (needsConfirmation(forum, viewer)) throw forbidden(say('Confirm your e-mail address first.'));
}
