import express, { type Express, type RequestHandler } from 'express';
import { authentication } from './auth/passport.js';
import { rememberedLogins } from './auth/remembered.js';
import { LIMITS } from './config/limits.js';
import type { Forum } from './models/forum.js';
import { routes } from './routes/index.js';
import { dropStalled } from './web/body-limits.js';
import { refuseCrossSite } from './web/csrf.js';
import { errorPages, noSuchPage } from './web/errors.js';
import { securityHeaders } from './web/headers.js';
import type { Admission } from './web/overload.js';
import { requestLog } from './web/request-log.js';
import { router } from './web/router.js';
import { sessions } from './web/sessions.js';
import { writesFirst } from './web/write-priority.js';

/** On first use, as many forums never use it and it would slow every start. */
async function loadApi(forum: Forum, middleware: RequestHandler[]): Promise<RequestHandler> {
  const { apiRouter } = await import('./web/api/router.js');
  const { endpoints } = await import('./routes/api.js');
  const { authenticate } = await import('./auth/api-gate.js');
  return apiRouter(forum, endpoints, middleware, authenticate);
}

export function createApp(forum: Forum, admit: Admission): Express {
  const { config } = forum;
  const passport = authentication(forum);
  const inTurn = writesFirst(forum.db);
  let api: Promise<RequestHandler> | undefined;
  const app = express();
  app.set('trust proxy', config.trustProxy).disable('etag').disable('x-powered-by');

  // Or Express would show the stack, should the error page itself fail.
  app.set('env', 'production');

  app.use(requestLog(forum.log));
  app.use(securityHeaders(config));
  app.use(dropStalled(forum));
  app.use(`${config.mount}/api`, async (request, response, next) =>
    (await (api ??= loadApi(forum, [admit.toApi, inTurn, ...passport])))(request, response, next),
  );
  app.use(refuseCrossSite(config, routes));
  app.use(express.urlencoded({ limit: LIMITS.formBytes, parameterLimit: LIMITS.formFields }));
  app.use(
    config.mount || '/',
    router(
      forum,
      routes.filter((route) => route.sessionless),
    ),
    sessions(forum),
    passport,
    rememberedLogins(forum),
    admit.toPages,
    inTurn,
    router(
      forum,
      routes.filter((route) => !route.sessionless),
    ),
  );
  app.use(noSuchPage);
  app.use(errorPages(forum));
  return app;
}
