import type { Request } from 'express';
import type { Session, SessionData } from 'express-session';
import type { Message } from '../base/message.js';
import type { Login } from '../models/logins/sessions.js';

export function sessionOf(request: Partial<Request>): (Session & Partial<SessionData>) | undefined {
  return request.session;
}

/** What was typed into a form, while its author logs in again or does something else on its page. */
export interface Draft {
  /** The page with its form. */
  path: string;
  values: Record<string, string | string[]>;
  /** Why a file that came along was not stored. */
  fault?: Message;
}

declare module 'express-session' {
  interface SessionData {
    isStored?: boolean;
    csrfSecret?: string;
    passport?: { user?: number };
    login?: Login;
    invitation?: string;
    notice?: Message;
    draft?: Draft;
    /** Has the next page clear the drafts that the browser keeps. */
    hasLeft?: boolean;
    /** Sealed secrets on their way to the page that shows them. */
    sealed?: Record<string, string>;
  }
}
