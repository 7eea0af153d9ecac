import { promisify } from 'node:util';
import type { Request, RequestHandler } from 'express';
import session from 'express-session';
import { randomToken } from '../base/digest.js';
import { say } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import type { Forum } from '../models/forum.js';
import { type Context, runMiddleware } from './context.js';
import { cookieName, cookieOptions } from './cookies.js';
import { newGuestId } from './guest-sessions.js';
import { sessionOf } from './session-data.js';
import { DatabaseStore, isStored } from './session-store.js';

const NOT_SECURE = say(
  'Logging in needs HTTPS, and this request did not arrive as HTTPS. If a proxy ends TLS, the forum’s owner must name it in TRUST_PROXY, and it must send X-Forwarded-Proto.',
);

/** Loads the session of a request that has one. A guest who only reads skips all of this. */
export function sessions(forum: Forum): RequestHandler {
  const { config } = forum;
  const name = cookieName(config, 'session');
  const middleware = session({
    name,
    secret: config.oldSecret ? [config.secret, config.oldSecret] : config.secret,
    store: new DatabaseStore(forum),
    // Logging in or out replaces a session, and the new one is always stored.
    genid: (request) => (sessionOf(request) ? randomToken() : newGuestId(forum)),
    resave: false,
    saveUninitialized: false,
    cookie: cookieOptions(config),
  });
  return (request, response, next) => {
    response.locals.sessions = middleware;
    if (request.headers.cookie?.includes(`${name}=`)) void middleware(request, response, next);
    else next();
  };
}

/** Gives the request a session if it has none. */
export async function openSession(context: Context): Promise<void> {
  if (context.forum.config.https && !context.request.secure) {
    context.forum.log.warn('BASE_URL is https but a request arrived as http; check TRUST_PROXY');
    throw new Refusal(400, NOT_SECURE);
  }
  await runMiddleware(context.response.locals.sessions as RequestHandler, context);
  context.viewer.sessionId = context.request.sessionID;
}

/** A browser follows a redirect as soon as it has the headers, so the save cannot come later. */
export function saveSession(request: Request): Promise<void> {
  return promisify(request.session.save.bind(request.session))();
}

/** express-session would store it once the page had gone, too late to say that its forms cannot work. */
export async function saveNewSession(request: Request): Promise<void> {
  const session = sessionOf(request);
  if (session?.csrfSecret && !isStored(session)) await saveSession(request);
}
