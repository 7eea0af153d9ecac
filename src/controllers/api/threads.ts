import { z } from 'zod';
import { findReadableCategory } from '../../access/rights.js';
import { found } from '../../base/refusal.js';
import { editThread, removeThread } from '../../models/moderation/threads.js';
import { slicedByCount } from '../../models/paging/cursors.js';
import { visibleParticipants } from '../../models/participants/participants.js';
import { placeForm, threadForm } from '../../models/posts/forms.js';
import { startThread } from '../../models/posts/posting.js';
import { findPost } from '../../models/posts/reading.js';
import { removalForm } from '../../models/posts/removal.js';
import { sliceThreads, threadQuery, withParticipants } from '../../models/threads/listing.js';
import { chosenThreads, listChoice } from '../../models/threads/other-lists.js';
import { findThreadOrMergeTarget, visibleThread } from '../../models/threads/reading.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import type { RenderContext } from '../../web/views.js';
import { toItsEnd } from './jobs.js';
import { asList, listOf } from './lists.js';
import { readPoll } from './polls.js';
import { asThread, thread, threadWithPoll } from './resources.js';

export async function readThread(
  context: RenderContext,
  id: number,
): Promise<z.input<typeof threadWithPoll>> {
  const { forum, viewer } = context;
  const record = await findThreadOrMergeTarget(forum.db.read, viewer, id);
  const [row] = record.categoryId
    ? await withParticipants(forum, [record])
    : [{ ...record, participants: await visibleParticipants(forum.db.read, viewer, record) }];
  return { ...asThread(context, found(row)), poll: await readPoll(context, record.id) };
}

/** For the moderator who has just put it there. With no public post, it may be out of their sight. */
export async function readMovedThread(
  context: Context,
  id: number,
): Promise<z.input<typeof threadWithPoll>> {
  const { forum, viewer } = context;
  if (await visibleThread(forum.db.read, viewer, id)) return readThread(context, id);
  const where = { id, categoryId: { in: viewer.categories.read } };
  const record = found(await forum.db.read.thread.findFirst({ where }));
  return { ...asThread(context, { ...record, participants: [] }), poll: null };
}

export async function readThreadOf(
  context: Context,
  postId: number,
): Promise<z.input<typeof threadWithPoll>> {
  const { forum, viewer } = context;
  return readThread(context, (await findPost(forum.db.read, viewer, postId)).threadId);
}

export const index = operation(
  {
    name: 'listThreads',
    summary:
      'List threads: pinned ones and then by their latest post, unless another list is named',
    input: threadQuery.extend(listChoice.shape),
    response: listOf(thread),
  },
  async (context, query) => {
    const { forum, site, viewer } = context;
    if (query.categoryId) findReadableCategory(site, viewer, query.categoryId);
    const threads = await ((query.list ?? 'latest') === 'latest'
      ? sliceThreads(forum, viewer, query)
      : slicedByCount(query, (window) => chosenThreads(forum, viewer, query, window)));
    return asList(context, threads, asThread);
  },
);

export const show = operation(
  {
    name: 'getThread',
    summary: 'Read a thread, or the one that it was merged into',
    response: threadWithPoll,
  },
  (context) => readThread(context, context.pathId()),
);

export const create = operation(
  {
    name: 'createThread',
    summary: 'Start a thread',
    input: threadForm,
    response: threadWithPoll,
    creates: '/threads',
  },
  async (context, input) =>
    readThreadOf(context, await startThread(context.forum, context.viewer, input)),
);

export const update = operation(
  {
    name: 'editThread',
    summary: 'Rename or tag a thread or, as a moderator, move it',
    input: placeForm.partial(),
    response: threadWithPoll,
  },
  async (context, input) => {
    await editThread(context.forum, context.viewer, context.pathId(), input);
    return readMovedThread(context, context.pathId());
  },
);

export const destroy = operation(
  {
    name: 'deleteThread',
    summary: 'Remove a thread: as a moderator, or your own while nobody has replied',
    input: removalForm.pick({ reason: true }),
  },
  ({ forum, viewer, pathId }, input) => toItsEnd(removeThread)(forum, viewer, pathId(), input),
);
