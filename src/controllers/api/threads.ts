import { z } from 'zod';
import { startThread, threadForm } from '../../models/posts/posting.js';
import { findPost } from '../../models/posts/reading.js';
import { editThread, placeForm, removeThread } from '../../models/threads/moderating.js';
import {
  followThread,
  sliceThreads,
  threadQuery,
  withParticipants,
} from '../../models/threads/reading.js';
import { found } from '../../refusal.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { asList, listOf } from './lists.js';
import { asThread, thread } from './resources.js';

export async function readThread(context: Context, id: number): Promise<z.input<typeof thread>> {
  const { forum, viewer } = context;
  const [row] = await withParticipants(forum, [await followThread(forum.db.read, viewer, id)]);
  return asThread(context, found(row));
}

export const index = operation(
  {
    name: 'listThreads',
    summary: 'List threads: pinned ones, then by their latest post',
    input: threadQuery,
    answer: listOf(thread),
  },
  async (context, query) =>
    asList(context, await sliceThreads(context.forum, context.viewer, query), asThread),
);

export const show = operation(
  {
    name: 'getThread',
    summary: 'Read a thread, or the one that it was merged into',
    answer: thread,
  },
  (context) => readThread(context, idOf(context)),
);

export const create = operation(
  {
    name: 'createThread',
    summary: 'Start a thread',
    input: threadForm,
    answer: thread,
    creates: '/threads',
  },
  async (context, input) => {
    const { forum, viewer } = context;
    const post = await findPost(forum.db.read, viewer, await startThread(forum, viewer, input));
    return readThread(context, post.threadId);
  },
);

export const update = operation(
  {
    name: 'editThread',
    summary: 'Rename a thread or, as a moderator, move it',
    input: placeForm.partial(),
    answer: thread,
  },
  async (context, input) => {
    await editThread(context.forum, context.viewer, idOf(context), input);
    return readThread(context, idOf(context));
  },
);

export const destroy = operation(
  {
    name: 'deleteThread',
    summary: 'Remove a thread: as a moderator, or your own while nobody has replied',
  },
  (context) => removeThread(context.forum, context.viewer, idOf(context)),
);
