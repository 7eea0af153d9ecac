import { z } from 'zod';
import { sliceUnread } from '../../models/following/unread.js';
import { sliceQuery } from '../../models/paging/cursors.js';
import { withDetails } from '../../models/posts/details.js';
import { searchForm } from '../../models/search/form.js';
import { relatedTo } from '../../models/search/related.js';
import { sliceHits } from '../../models/search/searching.js';
import { similarForm, similarThreads } from '../../models/search/similar.js';
import { withParticipants } from '../../models/threads/listing.js';
import { findThreadOrMergeTarget } from '../../models/threads/reading.js';
import type { Thread } from '../../models/threads/summary.js';
import { listTags } from '../../models/threads/tags.js';
import { operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { asList, listing, listOf } from './lists.js';
import { asPost, asThread, post, thread } from './resources.js';

const stretches = z.array(z.object({ text: z.string(), isMatch: z.boolean() }));
const hit = z
  .object({
    post,
    title: z.string(),
    excerpt: stretches,
    thread: thread.optional().describe('Only with `group=threads`.'),
    isPartial: z
      .boolean()
      .optional()
      .describe('Whether the thread lacks some of the words. Only with `group=threads`.'),
  })
  .meta({ id: 'Hit' });

const outcome = z.object({
  matches: z.int().describe('How many have every word.'),
  isCut: z.boolean().describe('Whether there may be more, which were not looked at.'),
  isIndexing: z
    .boolean()
    .describe('Whether the index is being built, so that older posts may be missed.'),
  corrections: z.array(z.object({ typed: z.string(), word: z.string() })),
  suggestion: z.string().optional().describe('The query in a spelling that more posts have.'),
});

const searchQuery = searchForm.extend({
  ...sliceQuery.shape,
  group: z
    .enum(['posts', 'threads'], 'Choose from the list.')
    .default('posts')
    .describe(
      '`posts` gives the posts that have every word as typed. `threads` ranks threads as the search page does, each with its best post.',
    ),
});

export const search = operation(
  {
    name: 'search',
    summary: 'Search the posts or the threads, best first',
    input: searchQuery,
    response: listOf(hit).extend({ outcome }),
  },
  async (context, query) => {
    const { forum, viewer } = context;
    const found = await sliceHits(forum, viewer, query);
    const items = await withDetails(forum, viewer, found.items);
    const grouped = query.group === 'threads' ? items.map((row) => row.thread) : [];
    const threads = await withParticipants(forum, grouped);
    const list = asList(context, { items, next: found.next }, (_, row) => {
      const thread = threads.find(({ id }) => id === row.threadId);
      return {
        post: asPost(context, row),
        title: row.thread.title,
        excerpt: row.excerpt,
        ...(thread && { thread: asThread(context, thread), isPartial: row.isPartial }),
      };
    });
    return { ...list, outcome: found };
  },
);

const asThreads = async (context: Context, threads: Thread[]) =>
  asList(context, { items: await withParticipants(context.forum, threads) }, asThread);

export const similar = operation(
  {
    name: 'listSimilarThreads',
    summary: 'List threads that are about the same as a title',
    input: similarForm,
    response: listOf(thread),
  },
  async (context, { title }) =>
    asThreads(context, await similarThreads(context.forum, context.viewer, title)),
);

export const related = operation(
  {
    name: 'listRelatedThreads',
    summary: 'List the threads related to one',
    response: listOf(thread),
  },
  async (context) => {
    const { read } = context.forum.db;
    const { id } = await findThreadOrMergeTarget(read, context.viewer, context.pathId());
    return asThreads(context, await relatedTo(read, context.viewer, id));
  },
);

export const tags = operation(
  {
    name: 'listTags',
    summary: 'List the most used tags',
    response: listOf(z.object({ name: z.string(), threadCount: z.int() })),
  },
  async ({ forum, viewer }) => ({ items: await listTags(forum, viewer), next: null }),
);

export const unread = listing(
  {
    name: 'listUnread',
    summary: 'List the threads with posts that you have not read',
    item: thread,
  },
  ({ forum, viewer }, query) => sliceUnread(forum, viewer, query),
  asThread,
);
