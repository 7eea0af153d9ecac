import { create as contentDisposition } from 'content-disposition';
import { pipeline, Readable } from 'node:stream';
import { countUnread } from '../models/notifications/inbox.js';
import type { Context } from './context.js';
import { formState, type FormState } from './forms.js';
import type { FileReply, PageReply, RedirectReply, Reply } from './replies.js';
import { leaveNotice, takeLeaving, takeNotice } from './sessions.js';
import { renderPage } from './views.js';

async function sendPage(
  context: Context,
  { template, data, secret, refresh, status = 200 }: PageReply,
  form: FormState,
): Promise<void> {
  const { forum, viewer, request, response } = context;
  // An error page must appear even when the database does not answer.
  const waiting = await countUnread(forum, viewer).catch(() => 0);
  const html = renderPage(context, template, {
    form,
    waiting,
    notice: takeNotice(request),
    hasLeft: takeLeaving(request),
    ...data,
  });
  const retryAfter = form.refusal?.details.retryAfterSeconds;
  const caching = secret ? 'no-store' : 'session' in request ? 'private, no-cache' : 'no-cache';
  if (refresh) response.set('Refresh', `0; url=${refresh}`);
  if (retryAfter) response.set('Retry-After', String(retryAfter));
  response
    .status(form.refusal?.status ?? status)
    .set({
      'Cache-Control': caching,
      Vary: 'Cookie, Accept-Language',
    })
    .send(html);
}

async function sendRedirect(
  context: Context,
  { path, status, notice }: RedirectReply,
): Promise<void> {
  if (notice) await leaveNotice(context.request, notice);
  // Even a permanent redirect is not cached: a title can change back, and access can be withdrawn.
  context.response
    .set('Cache-Control', 'no-store')
    .location(context.forum.config.mount + path)
    .status(status)
    .end();
}

function sendFile(
  { forum, query, response }: Context,
  { type, content, version, shared, download, name }: FileReply,
): void {
  // What has a name is a member's, and whether it may be seen is asked each time.
  const lifetime =
    version && query.v === version && !(download ?? name)
      ? 'max-age=31536000, immutable'
      : 'no-cache';
  if (version) response.set('ETag', `"${version}"`);
  const savedAs = download ?? name;
  if (savedAs)
    response.set({
      'Content-Disposition': contentDisposition(savedAs, {
        type: download ? 'attachment' : 'inline',
        fallback: savedAs.replace(/[^ -~]/gu, '_'),
      }),
    });
  if (download) response.set('Content-Security-Policy', "default-src 'none'; sandbox");
  // Apps and link previews on other sites may show what any guest can see.
  if (shared) response.set('Cross-Origin-Resource-Policy', 'cross-origin');
  response
    .set(
      'Cache-Control',
      download && !version ? 'no-store' : `${shared ? 'public' : 'private'}, ${lifetime}`,
    )
    .type(type);
  if (content instanceof Readable)
    pipeline(
      content,
      response,
      (error) => error && forum.log.warn({ err: error }, 'a download was cut short'),
    );
  else response.send(content);
}

export async function send(context: Context, reply: Reply, form = formState()): Promise<void> {
  if (reply.kind === 'page') await sendPage(context, reply, form);
  else if (reply.kind === 'file') sendFile(context, reply);
  else if (reply.kind === 'redirect') await sendRedirect(context, reply);
  else throw new Error('This route declares no form to show again.');
}
