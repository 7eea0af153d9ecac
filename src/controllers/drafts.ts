import { say } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import { listDrafts } from '../models/drafts/reading.js';
import { discardDrafts, endDraft, saveDraft } from '../models/drafts/storing.js';
import { pagedWithoutTotal } from '../models/paging/pages.js';
import type { Controller } from '../web/context.js';
import { typingIn } from '../web/drafts.js';
import { writtenText } from '../web/forms.js';
import { draftIdOf, returnPathOr } from '../web/params.js';
import { localPath } from '../web/paths.js';
import { json, redirect, secretPage } from '../web/results.js';

const DISCARDED = say('The draft has been discarded.');

export const index: Controller = async ({ forum, viewer, pageNumber }) => {
  const drafts = await pagedWithoutTotal(pageNumber, (window) =>
    listDrafts(forum.db.read, viewer, window),
  );
  return secretPage('drafts/index', { drafts, writtenText });
};

/** For the editor's script. */
export const save: Controller = async (context) => {
  const { forum, ticket } = context;
  if (!ticket)
    throw new Refusal(
      410,
      say('This page is too old to save a draft. Copy your text, and load it again.'),
    );
  const draft = await saveDraft(forum, ticket, typingIn(context), { byScript: true });
  return json({ isSaved: draft !== undefined });
};

/** A link of a thread's page, as a button, so that the reply is saved on the way. */
export const leave: Controller = (context) => redirect(returnPathOr(context, '/drafts'));

/** From the editor. */
export const discardOwn: Controller = async (context) => {
  if (context.ticket) await endDraft(context.forum, context.ticket, typingIn(context));
  return redirect(returnPathOr(context, localPath(context.body.threadPath)), DISCARDED);
};

/** From the list. */
export const discard: Controller = async (context) => {
  await discardDrafts(context.forum, context.viewer, { id: draftIdOf(context) });
  return redirect('/drafts', DISCARDED);
};
