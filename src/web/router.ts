import { Router } from 'express';
import { denied } from '../access/viewer.js';
import { say } from '../base/message.js';
import { forbidden, outage, Refusal } from '../base/refusal.js';
import { isOutage } from '../db/outages.js';
import type { Forum } from '../models/core/forum.js';
import { currentSite } from '../models/site/site.js';
import { contextOf, type Context } from './context.js';
import { checkToken } from './csrf.js';
import { saveDraft, takeDraft } from './drafts.js';
import { runEdit } from './edits.js';
import { asFormPage, type FormPage, formPathOf, pathFor, runPage } from './form-pages.js';
import { formState } from './forms.js';
import { isInPlace } from './params.js';
import { localPath, loginAgainPath, loginPath, withQuery } from './paths.js';
import {
  claimOrRepeat,
  keepAndDeliver,
  repeatResponse,
  type Sending,
  sendingOf,
} from './repeats.js';
import { requiredStepOf } from './required-steps.js';
import { page, redirect, type PageResult } from './results.js';
import type { Route } from './route.js';
import { send } from './send.js';
import { openSession } from './sessions.js';
import { readUpload } from './uploads.js';

const SESSION_ENDED = say(
  'Your session has ended, so nothing was saved. Log in to carry on where you were.',
);

const LOG_IN_AGAIN = say(
  'This needs a recent login, so nothing was changed. Log in again to carry on.',
);

function requiredStepBefore(
  { skipsRequiredSteps }: Route,
  { site, viewer }: Context,
): ReturnType<typeof requiredStepOf> {
  const step = requiredStepOf(site, viewer.member);
  return skipsRequiredSteps === true || skipsRequiredSteps === step?.code ? undefined : step;
}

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
    await send(context, await runPage(route, context), takeDraft(context));
  } catch (error) {
    // Single sign-on comes back by GET, and its refusals belong on the login page.
    if (!(error instanceof Refusal) || !form || form.path === route.path) throw error;
    await send(context, await runPage(form, context), formState({}, error));
  }
}

async function askToLogIn(form: Route | undefined, context: Context): Promise<PageResult> {
  const { body } = context;
  // A button of a thread has no form of its own, but brings the reply that was being written.
  const next =
    (form && pathFor(form, context)) ?? (body.threadPath ? localPath(body.threadPath) : undefined);
  return page('accounts/login', { next, unsent: next && (await saveDraft(context, next)) });
}

/** Runs the controller, unless the same form has been acted on already. */
async function actOnce(
  route: Route,
  form: FormPage | undefined,
  context: Context,
  sending?: Sending,
): Promise<void> {
  const claim = sending && (await claimOrRepeat(context, sending));
  if (sending && !claim) return;
  try {
    const result = await (route.edits && form
      ? runEdit(route.controller, form, context)
      : route.controller(context));
    const isShownAgain = result.kind === 'form' && form;
    const reply = isShownAgain ? await runPage(form, context, result.data) : result;
    const state = formState(isShownAgain ? context.body : {}, undefined, context.request.path);
    if (sending && claim && (reply.kind === 'redirect' || reply.kind === 'page'))
      return await keepAndDeliver(context, sending, claim, reply, state);
    // A download cannot be kept, so a second send gets one of its own.
    await claim?.release();
    await send(context, reply, state);
  } finally {
    await claim?.release();
  }
}

async function submit(
  route: Route,
  form: FormPage | undefined,
  context: Context,
  unread?: Refusal,
): Promise<void> {
  const sending = await sendingOf(context);
  if (sending && (await repeatResponse(context, sending))) return;
  await openSession(context);
  if (!route.rule(context.viewer, context.site)) {
    if (context.viewer.member) throw denied(context.viewer);
    if (isInPlace(context)) throw forbidden(SESSION_ENDED);
    return send(context, await askToLogIn(form, context), formState({}, forbidden(SESSION_ENDED)));
  }
  const step = requiredStepBefore(route, context);
  if (step) throw forbidden(step.reason);
  if (route.fresh && !context.viewer.isFresh) {
    return send(context, await askToLogIn(form, context), formState({}, forbidden(LOG_IN_AGAIN)));
  }
  try {
    if (unread) throw unread;
    await checkToken(context);
    await actOnce(route, form, context, sending);
  } catch (cause) {
    const error = isOutage(cause) ? outage() : cause;
    if (error !== cause) context.response.locals.error = cause;
    if (
      !(error instanceof Refusal) ||
      error.status === 404 ||
      !form?.rule(context.viewer, context.site)
    )
      throw error;
    const state = formState(context.body, error, context.request.path);
    await send(context, await runPage(form, context), state);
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
      await (route.method === 'get' || route.signed
        ? show(route, route.signed ? undefined : form, context)
        : submit(route, form, context, unread));
    });
  }
  return router;
}
