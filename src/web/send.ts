import type { Context } from './context.js';
import { formState, type FormState } from './forms.js';
import type { FileReply, PageReply, RedirectReply, Reply } from './replies.js';
import { leaveNotice, takeNotice } from './sessions.js';
import { renderPage } from './views.js';

function sendPage(
  context: Context,
  { template, data, secret, refresh }: PageReply,
  form: FormState,
): void {
  const { request, response } = context;
  const html = renderPage(context, template, { form, notice: takeNotice(request), ...data });
  const retryAfter = form.refusal?.details.retryAfterSeconds;
  const caching = secret ? 'no-store' : 'session' in request ? 'private, no-cache' : 'no-cache';
  if (refresh) response.set('Refresh', `0; url=${refresh}`);
  if (retryAfter) response.set('Retry-After', String(retryAfter));
  response
    .status(form.refusal?.status ?? 200)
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
  { query, response }: Context,
  { type, content, version, shared, download }: FileReply,
): void {
  const lifetime = version && query.v === version ? 'max-age=31536000, immutable' : 'no-cache';
  if (version) response.set('ETag', `"${version}"`);
  if (download) response.attachment(download);
  // Apps and link previews on other sites may show what any guest can see.
  if (shared) response.set('Cross-Origin-Resource-Policy', 'cross-origin');
  response
    .set('Cache-Control', download ? 'no-store' : `${shared ? 'public' : 'private'}, ${lifetime}`)
    .type(type)
    .send(content);
}

export async function send(context: Context, reply: Reply, form = formState()): Promise<void> {
  if (reply.kind === 'page') sendPage(context, reply, form);
  else if (reply.kind === 'file') sendFile(context, reply);
  else if (reply.kind === 'redirect') await sendRedirect(context, reply);
  else throw new Error('This route declares no form to show again.');
}
