import { notFound } from '../base/refusal.js';
import { countThreads } from '../models/threads/listing.js';
import { cleanTag, listTags } from '../models/threads/tags.js';
import { byPathAlone, cachedForGuests, onLists } from '../web/page-cache.js';
import { isAt } from '../web/params.js';
import { tagPath, withQuery } from '../web/paths.js';
import { moved, page } from '../web/results.js';
import { byListChoice, pageOfThreads } from './thread-rows.js';

export const index = cachedForGuests(onLists(), byPathAlone, async ({ forum, viewer }) =>
  page('tags/index', { tags: await listTags(forum, viewer) }),
);

export const show = cachedForGuests(onLists(), byListChoice, async (context) => {
  const { forum, viewer, params } = context;
  const tag = cleanTag(String(params.name));
  const list = await pageOfThreads(context, { tag });
  if (!tag || !(list.threads.total ?? (await countThreads(forum.db.read, viewer, { tag }))))
    throw notFound();
  if (!isAt(context, tagPath(tag), list.threads.page))
    return moved(withQuery(tagPath(tag), list.choice, list.threads.page));
  return page('threads/index', { tag, ...list, path: tagPath(tag) });
});
