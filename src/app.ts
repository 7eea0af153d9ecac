import express, { type Express } from 'express';
import { authenticate } from './auth/api-gate.js';
import { authentication } from './auth/passport.js';
import { rememberedLogins } from './auth/remembered.js';
import type { Forum } from './forum.js';
import { LIMITS } from './limits.js';
import { endpoints } from './routes/api.js';
import { routes } from './routes/index.js';
import { apiRouter } from './web/api/router.js';
import { refuseCrossSite } from './web/csrf.js';
import { errorPages, noSuchPage } from './web/errors.js';
import { securityHeaders } from './web/headers.js';
import { dropStalled } from './web/incoming.js';
import { requestLog } from './web/request-log.js';
import { router } from './web/router.js';
import { sessions } from './web/sessions.js';

export function createApp(forum: Forum): Express {
  const { config } = forum;
  const passport = authentication(forum);
  const app = express();
  app.set('trust proxy', config.trustProxy).disable('etag').disable('x-powered-by');

  app.use(requestLog(forum.log));
  app.use(securityHeaders(config));
  app.use(dropStalled(forum));
  app.use(`${config.mount}/api`, apiRouter(forum, endpoints, passport, authenticate));
  app.use(refuseCrossSite(config, routes));
  app.use(express.urlencoded({ limit: LIMITS.formBytes, parameterLimit: LIMITS.formFields }));
  app.use(
    config.mount || '/',
    sessions(forum),
    passport,
    rememberedLogins(forum),
    router(forum, routes),
  );
  app.use(noSuchPage);
  app.use(errorPages(forum));
  return app;
}
