import type { Request } from 'express';
import type { Session, SessionData } from 'express-session';
import type { Login } from '../models/logins/sessions.js';

export function sessionOf(request: Partial<Request>): (Session & Partial<SessionData>) | undefined {
  return request.session;
}

declare module 'express-session' {
  interface SessionData {
    isStored?: boolean;
    csrfSecret?: string;
    passport?: { user?: number };
    login?: Login;
    invitation?: string;
    /** Both are sealed. */
    flash?: string;
    offeredTotp?: string;
  }
}
