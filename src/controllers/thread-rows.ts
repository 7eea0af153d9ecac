// A list of threads is rendered once for all who read the same categories. Only what is unread differs.

import { bytesIn } from '../base/cache.js';
import { cached } from '../models/core/caching.js';
import type { Paged } from '../models/core/paging.js';
import { unreadAmong } from '../models/following/unread.js';
import { type ListScope, listThreads, type ThreadRow } from '../models/threads/listing.js';
import type { Context } from '../web/context.js';
import { onLists } from '../web/page-cache.js';
import { pageNumberOf } from '../web/params.js';
import { fillSlots, type Html, renderPartial, renderShared, sharedKey } from '../web/views.js';

const THREAD_ID = '#thread#';

interface Rows {
  ids: number[];
  pieces: string[];
}

function renderRows(context: Context, rows: ThreadRow[]): Rows {
  const pieces = renderShared(context, 'threads/rows', { rows, now: context.forum.now() });
  return { ids: rows.map(({ id }) => id), pieces };
}

async function withUnreadTags(context: Context, { ids, pieces }: Rows): Promise<Html | undefined> {
  if (ids.length === 0) return undefined;
  const unreadById = await unreadAmong(context.forum, context.viewer, ids);
  const tags = ids.map((id) => {
    const unread = unreadById.get(id);
    return unread
      ? renderPartial(context, 'threads/unread-tag', { unread, threadId: THREAD_ID }).replace(
          THREAD_ID,
          String(id),
        )
      : '';
  });
  return fillSlots(pieces, tags);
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
  const version = await onLists(() => scope)(context);
  const key = `rows ${sharedKey(context)} ${version} ${JSON.stringify([viewer.categories.read, scope, page])}`;
  const { threads, rows } = await cached(forum, key, async () => {
    const { items, ...threads } = await listThreads(forum, viewer, page, scope);
    const rows = renderRows(context, items);
    return { threads, rows, size: bytesIn(rows.pieces) };
  });
  return { threads, rows: await withUnreadTags(context, rows) };
}
