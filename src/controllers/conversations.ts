import { say } from '../base/message.js';
import {
  addParticipants,
  conversationForm,
  listConversations,
  startConversation,
} from '../models/conversations/conversations.js';
import { NEW_MESSAGE_PATH } from '../models/drafts/places.js';
import { type Draft, textOf } from '../models/drafts/reading.js';
import { anyText, parse } from '../models/forms/fields.js';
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
import { returnPathOr } from '../web/params.js';
import { page, redirect } from '../web/results.js';
import { editorData, postFormHandler } from './post-forms.js';
import { rowsOf } from './thread-rows.js';

export const index: Controller = async (context) => {
  const { forum, viewer, pageNumber } = context;
  const threads = await listConversations(forum, viewer, pageNumber);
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

export const participants: Controller = async ({ forum, viewer, pathId }) => {
  const db = forum.db.read;
  const thread = await findConversation(db, viewer, pathId());
  return page('conversations/participants', {
    thread,
    participants: await participantsOf(db, thread),
  });
};

export const add: Controller = async ({ forum, viewer, pathId, body }) => {
  await addParticipants(forum, viewer, pathId(), parse(participantsForm, body));
  return redirect(`/threads/${pathId()}/participants`, say('They can now read the conversation.'));
};

export const remove: Controller = async ({ forum, viewer, pathId }) => {
  await removeParticipant(forum, viewer, pathId(), pathId('memberId'));
  return redirect(
    `/threads/${pathId()}/participants`,
    say('They have been removed, and will see nothing that is written from now on.'),
  );
};

export const quit: Controller = async ({ forum, viewer, pathId }) => {
  await leaveConversation(forum, viewer, pathId());
  return redirect('/messages', say('You have left the conversation.'));
};

export function block(isBlocked: boolean): Controller {
  return async (context) => {
    await setBlock(context.forum, context.viewer, context.pathId(), isBlocked);
    const notice = isBlocked
      ? say('They can no longer send you messages or notifications.')
      : say('They are no longer blocked.');
    return redirect(returnPathOr(context, `/users/${context.pathId()}`), notice);
  };
}
