import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { DRAFT_KINDS, placeOf } from '../../models/drafts/places.js';
import { type Draft, listDrafts, textOf } from '../../models/drafts/reading.js';
import {
  discardReplyDraft,
  findReplyDraft,
  replyDraftForm,
  saveReplyDraft,
} from '../../models/drafts/replies.js';
import { discardDrafts } from '../../models/drafts/storing.js';
import { slicedByCount } from '../../models/paging/cursors.js';
import { act, operation } from '../../web/api/endpoint.js';
import { draftIdOf } from '../../web/params.js';
import { listing } from './lists.js';
import { instant } from './resources.js';

const draft = z
  .object({
    id: z.string().describe('Changes when the draft is saved from somewhere else.'),
    kind: z.enum(DRAFT_KINDS),
    threadId: z.int().nullable().describe('Of a reply.'),
    postId: z.int().nullable().describe('Of an edit.'),
    title: z.string().describe('Empty unless one was typed.'),
    body: z.string(),
    isEarlierVersion: z.boolean(),
    savedAt: instant,
  })
  .meta({ id: 'Draft' });

function asDraft(row: Draft): z.input<typeof draft> {
  const { kind, threadId = null, postId = null } = placeOf(row.path);
  const [title, body] = [textOf(row, 'title'), textOf(row)];
  return { ...row, kind, threadId, postId, title, body, isEarlierVersion: row.state !== 'open' };
}

export const index = listing(
  {
    name: 'listDrafts',
    summary: 'List your drafts, newest first, and then their earlier versions',
    item: draft,
  },
  ({ forum, viewer }, query) =>
    slicedByCount(query, (window) => listDrafts(forum.db.read, viewer, window)),
  (_, row) => asDraft(row),
);

export const discard = operation(
  { name: 'discardDraft', summary: 'Discard one of your drafts' },
  (context) => discardDrafts(context.forum, context.viewer, { id: draftIdOf(context) }),
);

export const showReply = operation(
  { name: 'getReplyDraft', summary: 'Read your draft of a reply', response: draft },
  async ({ forum, viewer, pathId }) =>
    asDraft(found(await findReplyDraft(forum, viewer, pathId()))),
);

export const saveReply = operation(
  {
    name: 'saveReplyDraft',
    summary: 'Save the draft that stands in the thread’s reply form',
    input: replyDraftForm,
    response: draft,
  },
  async ({ forum, viewer, pathId }, input) =>
    asDraft(found(await saveReplyDraft(forum, viewer, pathId(), input))),
);

export const discardReply = act(
  'discardReplyDraft',
  'Discard your drafts of a reply',
  discardReplyDraft,
);
