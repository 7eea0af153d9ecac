// What the router does with a POST.

import { denied } from '../access/viewer.js';
import { type Message, say } from '../base/message.js';
import { forbidden, outage, Refusal, unlessRefused } from '../base/refusal.js';
import { isOutage } from '../db/outages.js';
import { placeOf } from '../models/drafts/places.js';
import type { Context } from './context.js';
import { checkToken } from './csrf.js';
import { endSentDraft, keepDraft, keepEditorsDraft } from './drafts.js';
import { runEdit } from './edits.js';
import { type FormPage, pathFor, runPage } from './form-pages.js';
import { formState, writtenText } from './forms.js';
import { isInPlace } from './params.js';
import { localPath, withQuery } from './paths.js';
import {
  claimOrRepeat,
  keepAndDeliver,
  repeatResponse,
  type Sending,
  sendingOf,
} from './repeats.js';
import { type ControllerResult, page } from './results.js';
import { requiredStepBefore, type Route } from './route.js';
import { send } from './send.js';
import { openSession } from './sessions.js';

const SESSION_ENDED = say(
  'Your session has ended, so nothing was saved. Log in to carry on where you were.',
);

const LOG_IN_AGAIN = say(
  'This needs a recent login, so nothing was changed. Log in again to carry on.',
);

/** A POST, with its route and the page that holds its form. */
interface Submission {
  route: Route;
  form?: FormPage;
  formPath?: string;
  context: Context;
}

async function askToLogIn({ formPath, context }: Submission, reason: Message): Promise<void> {
  const { body } = context;
  const draft = await keepDraft(context).catch(unlessRefused);
  // A button of a thread has no form of its own, but brings the reply that was being written.
  const path = formPath ?? (body.threadPath ? localPath(body.threadPath) : undefined);
  const isAskedFor = draft && placeOf(draft.path).kind === 'form';
  const next = isAskedFor ? withQuery(draft.path, { draft: draft.id }) : path;
  const data = { next, unsent: writtenText(body) };
  await send(context, page('accounts/login', data), formState({}, forbidden(reason)));
}

/** An older tab of whoever used this browser before. Its text goes to them, and is not given back. */
async function refuseOthersForm(context: Context): Promise<void> {
  const { viewer, ticket } = context;
  if (!viewer.member || !ticket || ticket.memberId === viewer.member.id) return;
  await keepDraft(context).catch(unlessRefused);
  context.request.body = {};
  throw forbidden(
    say('Someone else opened this form, so it was not sent. What they wrote is in their drafts.'),
  );
}

async function act({ route, form, formPath, context }: Submission): Promise<ControllerResult> {
  const result = await (route.edits && form
    ? runEdit(route.controller, form, context)
    : route.controller(context));
  if (result.kind === 'redirect') await endSentDraft(context, formPath);
  if (result.kind !== 'form' || !form) return result;
  const saving = keepEditorsDraft(context, formPath);
  // A preview is shown whether or not there is room for a draft.
  await (context.body.saveDraft ? saving : saving.catch(unlessRefused));
  return runPage(form, context, result.data);
}

async function actOnce(submission: Submission, sending?: Sending): Promise<void> {
  const { context } = submission;
  const claim = sending && (await claimOrRepeat(context, sending));
  if (sending && !claim) return;
  try {
    const result = await act(submission);
    const state = formState(context.body, undefined, context.request.path);
    if (sending && claim && (result.kind === 'redirect' || result.kind === 'page'))
      await keepAndDeliver(context, sending, claim, result, state);
    // A download cannot be kept, so a second send gets one of its own.
    else await send(context, result, state);
  } finally {
    await claim?.release();
  }
}

/** Gives the form back with what was typed, or else leaves that to the error page. */
async function refuse(
  { route, form, formPath, context }: Submission,
  cause: unknown,
): Promise<void> {
  const error = isOutage(cause) ? outage() : cause;
  if (error === cause) await keepEditorsDraft(context, formPath).catch(unlessRefused);
  else context.response.locals.error = cause;
  const mayShowForm =
    form?.rule(context.viewer, context.site) && !requiredStepBefore(route, context);
  if (!(error instanceof Refusal) || error.status === 404 || !form || !mayShowForm) throw error;
  const state = formState(context.body, error, context.request.path);
  await send(context, await runPage(form, context), state);
}

/** `unread` is why the form's files could not be read. */
export async function submit(
  route: Route,
  form: FormPage | undefined,
  context: Context,
  unread?: Refusal,
): Promise<void> {
  const { viewer, site } = context;
  const sending = await sendingOf(context);
  if (sending && (await repeatResponse(context, sending))) return;
  await openSession(context);
  const submission = { route, form, formPath: form && pathFor(form, context), context };
  await refuseOthersForm(context);
  const isAllowed = route.rule(viewer, site);
  if (!isAllowed && !viewer.member) {
    if (isInPlace(context)) throw forbidden(SESSION_ENDED);
    return askToLogIn(submission, SESSION_ENDED);
  }
  try {
    if (!isAllowed) throw denied(viewer);
    const step = requiredStepBefore(route, context);
    if (step) throw forbidden(step.reason);
    if (route.fresh && !viewer.isFresh) {
      await askToLogIn(submission, LOG_IN_AGAIN);
      return;
    }
    if (unread) throw unread;
    await checkToken(context);
    await actOnce(submission, sending);
  } catch (error) {
    await refuse(submission, error);
  }
}
