// A list of threads is rendered once for all who read the same categories. Only what is unread differs.

import { cached } from '../base/cache.js';
import type { Paged } from '../models/core/paging.js';
import { unreadAmong } from '../models/following/unread.js';
import { type ListScope, listThreads, type ThreadRow } from '../models/threads/listing.js';
import type { Context } from '../web/context.js';
import { onLists } from '../web/page-cache.js';
import { pageNumberOf } from '../web/params.js';
import { fillSlots, type Html, localeKey, renderShared, sharedPartials } from '../web/views.js';

const THREAD_ID = '#thread#';

interface Rows {
  ids: number[];
  html: string;
}

function renderRows(context: Context, rows: ThreadRow[]): Rows {
  const html = renderShared(context, 'threads/rows', { rows, now: context.forum.now() });
  return { ids: rows.map(({ id }) => id), html };
}

async function withUnreadTags(context: Context, { ids, html }: Rows): Promise<Html | undefined> {
  if (ids.length === 0) return undefined;
  const unreadById = await unreadAmong(context.forum, context.viewer, ids);
  const partial = sharedPartials(context);
  const tags = ids.map((id) => {
    const unread = unreadById.get(id);
    return unread
      ? partial('threads/unread-tag', { unread, threadId: THREAD_ID }).replace(
          THREAD_ID,
          String(id),
        )
      : '';
  });
  return fillSlots(html, tags);
}

/** For a list that is one member's own. */
export function rowsOf(context: Context, threads: ThreadRow[]): Promise<Html | undefined> {
  return withUnreadTags(context, renderRows(context, threads));
}

export async function pageOfThreads(
  context: Context,
  scope: ListScope = {},
): Promise<{ threads: Omit<Paged<ThreadRow>, 'items'>; rows?: Html }> {
  const { forum, viewer } = context;
  const page = pageNumberOf(context);
  const version = `${context.site.version ?? ''} ${await onLists(() => scope)(context)}`;
  const key = `rows ${localeKey(context)} ${JSON.stringify([viewer.categories.read, scope, page])}`;
  const { threads, rows } = await cached(forum.cache, key, version, async () => {
    const { items, ...threads } = await listThreads(forum, viewer, page, scope);
    const rows = renderRows(context, items);
    return { threads, rows, size: 2 * rows.html.length };
  });
  return { threads, rows: await withUnreadTags(context, rows) };
}
