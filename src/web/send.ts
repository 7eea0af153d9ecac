import { Readable } from 'node:stream';
import { create as contentDisposition } from 'content-disposition';
import { cached } from '../base/cache.js';
import { fingerprint } from '../base/digest.js';
import { countWaiting } from '../models/moderation/queue.js';
import { countUnread } from '../models/notifications/inbox.js';
import type { Context } from './context.js';
import { sendStream } from './downloads.js';
import { sendEvents } from './event-stream.js';
import { leaveFlash, takeNotice } from './flash.js';
import { formState, type FormState } from './forms.js';
import { allowingRemoteImages } from './headers.js';
import { createResponse, deliver, type PreparedResponse } from './responses.js';
import type { ControllerResult, FileResult, PageResult, RedirectResult } from './results.js';
import { sessionOf } from './session-data.js';
import { saveNewSession } from './sessions.js';
import { renderPage } from './views.js';

async function preparePage(
  context: Context,
  { template, data, secret, refresh, status = 200 }: PageResult,
  form: FormState,
): Promise<PreparedResponse> {
  const { forum, viewer, request, response } = context;
  response.locals.refusal = form.refusal;
  // An error page must appear even when the database does not respond.
  const waiting = await countUnread(forum, viewer).catch(() => 0);
  const queued = await countWaiting(forum, viewer).catch(() => 0);
  const text = renderPage(context, template, {
    queued,
    form,
    waiting,
    notice: takeNotice(context),
    ...data,
  });
  const html = Buffer.from(text);
  const retryAfter = form.refusal?.details.retryAfterSeconds;
  const headers = {
    'Content-Type': 'text/html; charset=utf-8',
    'Cache-Control':
      secret || context.draft ? 'no-store' : sessionOf(request) ? 'private, no-cache' : 'no-cache',
    Vary: 'Cookie, Accept-Language',
    // A page with a form differs each time, as its token does.
    ...(!sessionOf(request) && { ETag: `W/"${fingerprint(html)}"` }),
    ...(context.site.settings.remoteImages && allowingRemoteImages(response)),
    ...(refresh && { Refresh: `0; url=${refresh}` }),
    ...(retryAfter && { 'Retry-After': String(retryAfter) }),
  };
  return createResponse(form.refusal?.status ?? status, headers, html, secret ? 'none' : 'quick');
}

async function prepareRedirect(
  context: Context,
  { path, status, notice, secret, fileFault, clearsCache }: RedirectResult,
): Promise<PreparedResponse> {
  const { forum, response } = context;
  if (notice ?? fileFault) await leaveFlash(context, path, { notice, secret, fileFault });
  const Location = String(response.location(forum.config.mount + path).get('Location'));
  // Even a permanent redirect is not cached: a title can change back, and access can be withdrawn.
  return createResponse(status, {
    'Cache-Control': 'no-store',
    Location,
    ...(clearsCache && { 'Clear-Site-Data': '"cache"' }),
  });
}

function fileHeaders(
  { query }: Context,
  { type, version, shared, download, name }: FileResult,
): PreparedResponse['headers'] {
  const savedAs = download ?? name;
  // What has a name is a member's, and whether it may be seen is asked each time.
  const lifetime =
    version && query.v === version && !savedAs ? 'max-age=31536000, immutable' : 'no-cache';
  return {
    'Content-Type': /^text|xml|json/.test(type) ? `${type}; charset=utf-8` : type,
    'Cache-Control':
      download && !version ? 'no-store' : `${shared ? 'public' : 'private'}, ${lifetime}`,
    ...(version && { ETag: `W/"${version}"` }),
    ...(savedAs && {
      'Content-Disposition': contentDisposition(savedAs, {
        type: download ? 'attachment' : 'inline',
        fallback: savedAs.replace(/[^ -~]/gu, '_'),
      }),
    }),
    ...(download && {
      'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'; sandbox",
    }),
    // Apps and link previews on other sites may show what any guest can see.
    ...(shared && { 'Cross-Origin-Resource-Policy': 'cross-origin' }),
  };
}

async function prepareContent(
  context: Context,
  result: FileResult,
  content: string | Buffer,
): Promise<PreparedResponse> {
  const { type, download, shared, version = '' } = result;
  const effort = download || !/^text|xml/.test(type) ? 'none' : shared ? 'best' : 'quick';
  const prepared = createResponse(200, fileHeaders(context, result), content, effort);
  if (effort !== 'best') return prepared;
  // An asset is compressed once, at leisure, whatever address it is asked for under.
  return {
    ...prepared,
    compressed: await cached(
      context.forum.cache,
      `compressed ${type} ${version}`,
      version,
      () => ({}),
    ),
  };
}

export function prepare(
  context: Context,
  result: ControllerResult,
  form = formState(),
): Promise<PreparedResponse> {
  if (result.kind === 'prepared') return Promise.resolve(result.prepared);
  if (result.kind === 'page') return preparePage(context, result, form);
  if (result.kind === 'redirect') return prepareRedirect(context, result);
  if (result.kind === 'file' && !(result.content instanceof Readable))
    return prepareContent(context, result, result.content);
  throw new Error('This route declares no form to show again.');
}

export async function send(
  context: Context,
  result: ControllerResult,
  form?: FormState,
): Promise<void> {
  const { request, response } = context;
  if (result.kind === 'events') sendEvents(context, result);
  else if (result.kind === 'file' && result.content instanceof Readable)
    sendStream(context, fileHeaders(context, result), result.content, result.size);
  else {
    const prepared = await prepare(context, result, form);
    await saveNewSession(request);
    deliver(request, response, prepared);
  }
}
