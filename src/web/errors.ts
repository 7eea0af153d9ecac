import type { ErrorRequestHandler, RequestHandler } from 'express';
import { z } from 'zod';
import { say } from '../base/message.js';
import { notFound, outage, Refusal, tooLarge } from '../base/refusal.js';
import { isOutage } from '../db/outages.js';
import type { Forum } from '../models/forum.js';
import { BLANK_SITE, currentSite } from '../models/site/site.js';
import { contextOf } from './context.js';
import { formState, writtenText } from './forms.js';
import { isInPlace } from './params.js';
import { deliver } from './responses.js';
import { json, page } from './results.js';
import { prepare } from './send.js';
import { readUpload } from './uploads.js';

/** What Express and its body parser throw at a malformed request. */
const clientError = z.object({ status: z.number().min(400).max(499) });

export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (isOutage(error)) return outage();
  const status = clientError.safeParse(error).data?.status;
  if (error instanceof URIError) return notFound();
  if (status === 413) return tooLarge();
  if (status) return new Refusal(status, say('The forum could not make sense of that request.'));
  return new Refusal(
    500,
    say('The fault is ours, and it has been logged. Please try again in a moment.'),
  );
}

export const noSuchPage: RequestHandler = (_request, _response, next) => next(notFound());

export function errorPages(forum: Forum): ErrorRequestHandler {
  return async (error: unknown, request, response, next) => {
    const refusal = asRefusal(error);
    if (refusal.status >= 500) response.locals.error ??= error;
    if (response.headersSent) {
      // express-session saves last of all. If that fails, the response stands.
      if (!response.writableEnded) next(error);
      return;
    }
    // Without the database, a request fails at its session, before its form has been read.
    if (refusal.status >= 500 && !request.body && request.is('multipart'))
      await readUpload([], request, response);
    const context = contextOf(
      forum,
      await currentSite(forum).catch(() => BLANK_SITE),
      request,
      response,
    );
    if (isInPlace(context)) {
      const reason = json({ error: refusal.explain(context.viewer.t) });
      deliver(request, response, { ...(await prepare(context, reason)), status: refusal.status });
      return;
    }
    const data = { unsent: writtenText(context.body), requestId: response.get('X-Request-Id') };
    deliver(request, response, await prepare(context, page('error', data), formState({}, refusal)));
  };
}
