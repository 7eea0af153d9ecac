import { say } from '../base/message.js';
import {
  addParticipants,
  conversationForm,
  listConversations,
  startConversation,
} from '../models/conversations/conversations.js';
import { anyText, parse } from '../models/forms/fields.js';
import { NEW_MESSAGE_PATH } from '../models/drafts/places.js';
import { type Draft, textOf } from '../models/drafts/reading.js';
import { setBlock } from '../models/participants/blocks.js';
import {
  findConversation,
  leaveConversation,
  participantsForm,
  participantsOf,
} from '../models/participants/participants.js';
import { conversationsRemovedFrom, removeParticipant } from '../models/participants/removal.js';
import { needsApproval } from '../models/posts/holding.js';
import type { Controller } from '../web/context.js';
import { idOf, pageNumberOf, returnPathOr } from '../web/params.js';
import { page, redirect } from '../web/results.js';
import { editorData, postFormHandler } from './post-forms.js';
import { rowsOf } from './thread-rows.js';

export const index: Controller = async (context) => {
  const { forum, viewer } = context;
  const threads = await listConversations(forum, viewer, pageNumberOf(context));
  return page('conversations/index', {
    threads,
    rows: await rowsOf(context, threads.items),
    removedFrom: await conversationsRemovedFrom(forum, viewer),
  });
};

export const compose: Controller = async (context) => {
  const to = anyText.parse(context.query.to);
  const isToThem = (draft: Draft) => !to || textOf(draft, 'recipients') === to;
  return page('conversations/new', {
    to,
    reachesOnlyStaff: await needsApproval(context.forum.db.read, context.site, context.viewer),
    ...(await editorData(context, NEW_MESSAGE_PATH, isToThem)),
  });
};

export const create = postFormHandler(({ forum, viewer, body }, formKey) =>
  startConversation(forum, viewer, parse(conversationForm, body), formKey),
);

export const participants: Controller = async (context) => {
  const db = context.forum.db.read;
  const thread = await findConversation(db, context.viewer, idOf(context));
  return page('conversations/participants', {
    thread,
    participants: await participantsOf(db, thread),
  });
};

export const add: Controller = async (context) => {
  await addParticipants(
    context.forum,
    context.viewer,
    idOf(context),
    parse(participantsForm, context.body),
  );
  return redirect(
    `/threads/${idOf(context)}/participants`,
    say('They can now read the conversation.'),
  );
};

export const remove: Controller = async (context) => {
  await removeParticipant(context.forum, context.viewer, idOf(context), idOf(context, 'memberId'));
  return redirect(
    `/threads/${idOf(context)}/participants`,
    say('They have been removed, and will see nothing that is written from now on.'),
  );
};

export const quit: Controller = async (context) => {
  await leaveConversation(context.forum, context.viewer, idOf(context));
  return redirect('/messages', say('You have left the conversation.'));
};

export function block(isBlocked: boolean): Controller {
  return async (context) => {
    await setBlock(context.forum, context.viewer, idOf(context), isBlocked);
    const notice = isBlocked
      ? say('They can no longer send you messages or notifications.')
      : say('They are no longer blocked.');
    return redirect(returnPathOr(context, `/users/${idOf(context)}`), notice);
  };
}
