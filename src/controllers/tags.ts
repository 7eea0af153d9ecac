import { notFound } from '../base/refusal.js';
import { withUnread } from '../models/following/unread.js';
import { cleanTag, listTags } from '../models/threads/tags.js';
import type { Controller } from '../web/context.js';
import { tagPath } from '../web/paths.js';
import { page } from '../web/replies.js';
import { pageOfThreads } from './shared-lists.js';

export const index: Controller = async ({ forum, viewer }) =>
  page('tags/index', { tags: await listTags(forum, viewer) });

export const show: Controller = async (context) => {
  const { forum, viewer, params } = context;
  const tag = cleanTag(String(params.name));
  const threads = await pageOfThreads(context, { tag });
  if (!tag || threads.total === 0) throw notFound();
  return page('threads/index', {
    tag,
    threads,
    rows: await withUnread(forum, viewer, threads.items),
    path: tagPath(tag),
  });
};
