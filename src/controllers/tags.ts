import { notFound } from '../base/refusal.js';
import { cleanTag, listTags } from '../models/threads/tags.js';
import { cachedForGuests, onLists } from '../web/page-cache.js';
import { tagPath } from '../web/paths.js';
import { page } from '../web/replies.js';
import { pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), async ({ forum, viewer }) =>
  page('tags/index', { tags: await listTags(forum, viewer) }),
);

export const show = cachedForGuests(onLists(), async (context) => {
  const tag = cleanTag(String(context.params.name));
  const { threads, rows } = await pageOfThreads(context, { tag });
  if (!tag || threads.total === 0) throw notFound();
  return page('threads/index', { tag, threads, rows, path: tagPath(tag) });
});
