import { z } from 'zod';
import { sliceQuery } from '../../models/core/cursors.js';
import { sliceUnread } from '../../models/following/unread.js';
import { searchForm, sliceHits } from '../../models/search/post-search.js';
import { listTags } from '../../models/threads/tags.js';
import { operation } from '../../web/api/endpoint.js';
import { asList, listOf } from './lists.js';
import { asPost, asThread, post, thread } from './resources.js';

const stretches = z.array(z.object({ text: z.string(), isMatch: z.boolean() }));
const hit = z.object({ post, title: z.string(), excerpt: stretches }).meta({ id: 'Hit' });

export const search = operation(
  {
    name: 'search',
    summary: 'Search the posts, best first',
    input: searchForm.extend(sliceQuery.shape),
    answer: listOf(hit),
  },
  async (context, query) =>
    asList(context, await sliceHits(context.forum, context.viewer, query), (_, row) => ({
      post: asPost(context, row),
      title: row.thread.title,
      excerpt: row.excerpt,
    })),
);

export const tags = operation(
  {
    name: 'listTags',
    summary: 'List the most used tags',
    answer: listOf(z.object({ name: z.string(), threadCount: z.int() })),
  },
  async ({ forum, viewer }) => ({ items: await listTags(forum, viewer), next: null }),
);

export const unread = operation(
  {
    name: 'listUnread',
    summary: 'List the threads with posts that you have not read',
    input: sliceQuery,
    answer: listOf(thread),
  },
  async (context, query) =>
    asList(context, await sliceUnread(context.forum, context.viewer, query), asThread),
);
