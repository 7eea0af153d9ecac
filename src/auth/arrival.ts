import { checkbox } from '../models/forms/fields.js';
import type { Context } from '../web/context.js';
import { readCookie } from '../web/cookies.js';
import { returnPathOr } from '../web/params.js';
import type { Handshake } from './providers/protocol.js';

export type Method = 'password' | 'code' | 'passkey' | 'sso';

/** How someone is logging in, and what they asked for. */
export interface Arrival {
  method: Method;
  next: string;
  remember: boolean;
  /** The provider remembered them, so this does not count as a recent login. */
  isStale?: boolean;
}

/** What the session holds between the steps of a login. */
declare module 'express-session' {
  interface SessionData {
    codeTicket?: string;
    phoneTicket?: string;
    registrationTicket?: string;
    handshake?: Handshake & { arrival?: Arrival };
    awaitingFactor?: Arrival & { ticket: string };
  }
}

export function arrivalOf(context: Context, method: Method): Arrival {
  // A remembered member who is asked to log in again stays remembered.
  const wasRemembered =
    context.viewer.member !== null && readCookie(context, 'remember') !== undefined;
  return {
    method,
    next: returnPathOr(context, '/'),
    remember: wasRemembered || checkbox.catch(false).parse(context.body.rememberMe),
  };
}
