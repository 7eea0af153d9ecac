import type { RequestHandler } from 'express';
import type { Forum } from '../models/forum.js';
import { currentSite } from '../models/site/site.js';
import { contextOf } from '../web/context.js';
import { readCookie } from '../web/cookies.js';
import { resume } from './gate.js';

/** Logs a remembered browser in again when its session has gone. */
export function rememberedLogins(forum: Forum): RequestHandler {
  return async (request, response, next) => {
    if (!request.user && request.headers.cookie && readCookie({ forum, request }, 'remember')) {
      await resume(contextOf(forum, await currentSite(forum), request, response));
    }
    next();
  };
}
