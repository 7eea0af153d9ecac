// A guest who has only opened a form needs no more than its token, which follows from the session's id.
// Such a session is not stored, so crawlers on the login page write nothing, and can push out nobody's form.

import { Cookie, type SessionData } from 'express-session';
import { randomToken } from '../base/digest.js';
import type { Forum } from '../models/forum.js';
import { ABSOLUTE_LIMIT } from '../models/logins/sessions.js';

const GUEST_ID = /^guest_(\d+)_/;

export const newGuestId = ({ now }: Forum): string => `guest_${now().getTime()}_${randomToken()}`;

/** The session of an id that this forum has signed and not stored. */
export function unstoredSession({ now }: Forum, sid: string): SessionData | null {
  const start = Number(GUEST_ID.exec(sid)?.[1]);
  return now().getTime() - start < ABSOLUTE_LIMIT ? { cookie: new Cookie() } : null;
}

export function needsStoring(sid: string, session: SessionData): boolean {
  const holds = Object.entries(session).filter(([, value]) => value !== undefined);
  return !GUEST_ID.test(sid) || holds.some(([name]) => name !== 'cookie' && name !== 'csrfSecret');
}
