import { z } from 'zod';
import {
  addParticipants,
  conversationForm,
  sliceConversations,
  startConversation,
} from '../../models/conversations/conversations.js';
import { listBlocked, setBlock } from '../../models/participants/blocks.js';
import { leaveConversation, participantsForm } from '../../models/participants/participants.js';
import { conversationsRemovedFrom, removeParticipant } from '../../models/participants/removal.js';
import { act, operation } from '../../web/api/endpoint.js';
import { asList, listing, listOf } from './lists.js';
import { asAuthor, asThread, author, thread } from './resources.js';
import { readThreadOf } from './threads.js';

export const index = listing(
  { name: 'listConversations', summary: 'List your private conversations', item: thread },
  ({ forum, viewer }, query) => sliceConversations(forum, viewer, query),
  asThread,
);

export const create = operation(
  {
    name: 'createConversation',
    summary: 'Start a conversation with some handles. From then on it is a thread',
    input: conversationForm,
    response: thread,
    creates: '/threads',
  },
  async (context, input) =>
    readThreadOf(context, await startConversation(context.forum, context.viewer, input)),
);

export const add = operation(
  { name: 'addParticipants', summary: 'Add members to a conversation', input: participantsForm },
  ({ forum, viewer, pathId }, input) => addParticipants(forum, viewer, pathId(), input),
);

export const remove = operation(
  { name: 'removeParticipant', summary: 'Remove a member from a conversation that you started' },
  ({ forum, viewer, pathId }) => removeParticipant(forum, viewer, pathId(), pathId('memberId')),
);

export const removedFrom = operation(
  {
    name: 'listConversationsRemovedFrom',
    summary: 'List the conversations that you were removed from, and can read up to then',
    response: listOf(z.object({ id: z.int(), title: z.string() })),
  },
  async ({ forum, viewer }) => ({
    items: await conversationsRemovedFrom(forum, viewer),
    next: null,
  }),
);

export const quit = act('leaveConversation', 'Leave a conversation', leaveConversation);

export const blocked = operation(
  { name: 'listBlocked', summary: 'List the members whom you block', response: listOf(author) },
  async (context) =>
    asList(context, { items: await listBlocked(context.forum, context.viewer) }, asAuthor),
);

export const block = act('blockMember', 'Block a member', (...on) => setBlock(...on, true));
export const unblock = act('unblockMember', 'Stop blocking a member', (...on) =>
  setBlock(...on, false),
);
