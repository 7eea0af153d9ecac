import { type SessionData, Store } from 'express-session';
import type { Forum } from '../models/forum.js';
import { createSession, endSession, updateSession, useSession } from '../models/logins/sessions.js';
import { needsStoring, unstoredSession } from './guest-sessions.js';

type Done<T> = (error: unknown, result?: T) => void;

function report<T>(work: Promise<T>, done?: Done<T>): void {
  work.then(
    (result) => done?.(null, result),
    (error: unknown) => done?.(error),
  );
}

/** Noted beside a session, since express-session saves one again if saving has changed it. */
const created = new WeakSet<object>();

export function isStored(session: Partial<SessionData>): boolean {
  return session.isStored ?? created.has(session);
}

/** express-session's callbacks over the sessions model. There is no `touch`: reading renews. */
export class DatabaseStore extends Store {
  constructor(private readonly forum: Forum) {
    super();
  }

  get(sid: string, done: Done<SessionData | null>): void {
    report(
      useSession(this.forum, sid).then((data) =>
        data ? (JSON.parse(data) as SessionData) : unstoredSession(this.forum, sid),
      ),
      done,
    );
  }

  set(sid: string, session: SessionData, done?: Done<void>): void {
    const isKnown = isStored(session);
    if (!isKnown && !needsStoring(sid, session)) {
      done?.(null);
      return;
    }
    created.add(session);
    const data = JSON.stringify({ ...session, isStored: true });
    const login = session.passport?.user ? session.login : undefined;
    report(
      isKnown ? updateSession(this.forum, sid, data) : createSession(this.forum, sid, data, login),
      done,
    );
  }

  destroy(sid: string, done?: Done<void>): void {
    report(endSession(this.forum, sid), done);
  }
}
