import csurf from 'csurf';
import type { Request, RequestHandler } from 'express';
import { sign } from '../base/digest.js';
import { say } from '../base/message.js';
import { forbidden } from '../base/refusal.js';
import type { Config } from '../config/config.js';
import { type Context, type Fields, runMiddleware } from './context.js';
import type { Route } from './route.js';
import { sessionOf } from './session-data.js';

const STALE_TOKEN = say('This form had expired, so nothing was changed. Please send it again.');
const CROSS_SITE = say('This form was sent from another site, so nothing was changed.');

// Session mode only: csurf's cookie mode has known flaws. A token in a URL would reach logs.
const tokens = csurf({ value: (request) => (request.body as Fields | undefined)?._csrf as string });

/** csurf would draw a secret, which would have to be stored even for a crawler. */
function deriveSecret({ forum, request }: Context): void {
  const session = sessionOf(request);
  if (session) session.csrfSecret ??= sign(forum.config.secret, `csrf:${request.sessionID}`);
}

export function checkToken(context: Context): Promise<void> {
  deriveSecret(context);
  return runMiddleware(tokens, context).catch(() => Promise.reject(forbidden(STALE_TOKEN)));
}

/**
 * csurf runs only when a page has a form, since it writes to the session, which would give every
 * reader a cookie. It is synchronous, and defines `csrfToken` whatever its verdict.
 */
export function tokenFor(context: Context): string {
  const { request, response } = context;
  deriveSecret(context);
  if (!Object.hasOwn(request, 'csrfToken')) void tokens(request, response, () => undefined);
  return (context.csrfToken ??= request.csrfToken());
}

export function isCrossSite(request: Request, config: Config): boolean {
  const site = request.get('Sec-Fetch-Site');
  if (site) return site !== 'same-origin' && site !== 'none';
  const origin = request.get('Origin');
  return (
    origin !== undefined &&
    origin !== config.origin &&
    origin !== `${request.protocol}://${request.host}`
  );
}

/** Comes before the body is read, so that another site cannot fill in our forms either. */
export function refuseCrossSite(config: Config, routes: Route[]): RequestHandler {
  const signed = routes.filter((route) => route.signed).map(({ path }) => config.mount + path);
  return (request, _response, next) => {
    const isSafe =
      ['GET', 'HEAD', 'OPTIONS'].includes(request.method) || signed.includes(request.path);
    next(!isSafe && isCrossSite(request, config) ? forbidden(CROSS_SITE) : undefined);
  };
}
