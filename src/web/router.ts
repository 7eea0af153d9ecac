import { Router } from 'express';
import { denied } from '../access/viewer.js';
import { Refusal } from '../base/refusal.js';
import type { Forum } from '../models/forum.js';
import { currentSite } from '../models/site/site.js';
import { contextOf, type Context } from './context.js';
import { ticketIn } from './draft-tickets.js';
import { resumedForm, resumeDraft } from './drafts.js';
import { asFormPage, type FormPage, formPathOf, runPage } from './form-pages.js';
import { formState } from './forms.js';
import { loginAgainPath, loginPath, withQuery } from './paths.js';
import { redirect } from './results.js';
import { requiredStepBefore, type Route } from './route.js';
import { send } from './send.js';
import { openSession } from './sessions.js';
import { submit } from './submitting.js';
import { readUpload } from './uploads.js';

async function show(route: FormPage, form: FormPage | undefined, context: Context): Promise<void> {
  if (!route.rule(context.viewer, context.site)) {
    if (context.viewer.member) throw denied(context.viewer);
    return send(context, redirect(loginPath(context.request.url)));
  }
  const step = requiredStepBefore(route, context);
  if (step) return send(context, redirect(withQuery(step.path, { next: context.request.url })));
  if (route.fresh && !context.viewer.isFresh)
    return send(context, redirect(loginAgainPath(context.request.url)));
  if (route.guestForm) await openSession(context);

  try {
    const result = await runPage(route, context);
    // A page with an editor has looked for its own.
    if (context.query.draft && !context.draftPath) await resumeDraft(context, context.request.path);
    await send(context, result, resumedForm(context));
  } catch (error) {
    // Single sign-on comes back by GET, and its refusals belong on the login page.
    if (!(error instanceof Refusal) || !form || form.path === route.path) throw error;
    await send(context, await runPage(form, context), formState({}, error));
  }
}

/** Turns the route table into an Express router that enforces what the table declares. */
export function router(forum: Forum, routes: Route[]): Router {
  const router = Router();
  const pages = routes.map((route) => asFormPage(route, routes));
  for (const route of pages) {
    const form = pages.find(({ method, path }) => method === 'get' && path === formPathOf(route));
    router[route.method](route.path, async (request, response) => {
      const unread = route.upload
        ? await readUpload([route.upload].flat(), request, response)
        : undefined;
      const context = contextOf(forum, await currentSite(forum), request, response);
      if (route.method === 'post') context.ticket = ticketIn(context);
      await (route.method === 'get' || route.signed
        ? show(route, route.signed ? undefined : form, context)
        : submit(route, form, context, unread));
    });
  }
  return router;
}
