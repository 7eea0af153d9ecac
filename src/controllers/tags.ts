import { notFound } from '../base/refusal.js';
import { countThreads } from '../models/threads/listing.js';
import { cleanTag, listTags } from '../models/threads/tags.js';
import { cachedForGuests, onLists } from '../web/page-cache.js';
import { tagPath } from '../web/paths.js';
import { page } from '../web/results.js';
import { pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), async ({ forum, viewer }) =>
  page('tags/index', { tags: await listTags(forum, viewer) }),
);

export const show = cachedForGuests(onLists(), async (context) => {
  const { forum, viewer, params } = context;
  const tag = cleanTag(String(params.name));
  const list = await pageOfThreads(context, { tag });
  if (!tag || !(list.threads.total ?? (await countThreads(forum.db.read, viewer, { tag }))))
    throw notFound();
  return page('threads/index', { tag, ...list, path: tagPath(tag) });
});
