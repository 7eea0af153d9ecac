// A list of threads is rendered once for all who read the same categories. Only what is unread differs.

import { cached } from '../base/cache.js';
import { unreadAmong } from '../models/following/unread.js';
import { pagedWithoutTotal } from '../models/paging/pages.js';
import { listThreads, type ListScope, type ThreadRow } from '../models/threads/listing.js';
import { chosenThreads, listChoice, type ListChoice } from '../models/threads/other-lists.js';
import type { Context } from '../web/context.js';
import { byPage, onLists, type Address } from '../web/page-cache.js';
import {
  fillSlots,
  localeKey,
  readingKey,
  renderShared,
  sharedPartials,
  type Html,
} from '../web/views.js';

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
  const unreadTag = (id: number) => {
    const unread = unreadById.get(id);
    return unread
      ? partial('threads/unread-tag', { unread, threadId: THREAD_ID }).replace(
          THREAD_ID,
          String(id),
        )
      : '';
  };
  return fillSlots(html, { unreadTag });
}

/** For a list that is one member's own. */
export function rowsOf(context: Context, threads: ThreadRow[]): Promise<Html | undefined> {
  return withUnreadTags(context, renderRows(context, threads));
}

/** Without what is the default, so that a list has one address. Anything unknown gives Latest. */
function choiceOf({ query }: Context): ListChoice {
  const { list, period } = listChoice.safeParse(query).data ?? {};
  if (list === 'top') return { list, period: period === 'all' ? undefined : period };
  return list === 'unanswered' ? { list } : {};
}

export const byListChoice: Address = (context) => Object.assign(choiceOf(context), byPage(context));

export async function pageOfThreads(
  context: Context,
  scope: ListScope = {},
): Promise<{
  threads: { page: number; pages: number; total?: number };
  rows?: Html;
  choice: ListChoice;
}> {
  const { forum, site, viewer, pageNumber: page } = context;
  const choice = choiceOf(context);
  const version = `${site.version ?? ''} ${await onLists(() => scope)(context)}`;
  const key = `rows ${localeKey(context)} ${readingKey(viewer)} ${JSON.stringify([scope, choice, page])}`;
  const { threads, rows } = await cached(forum.cache, key, version, async () => {
    const { items, ...threads } = await (choice.list
      ? pagedWithoutTotal(page, (window) =>
          chosenThreads(forum, viewer, { ...scope, ...choice }, window),
        )
      : listThreads(forum, viewer, page, scope));
    const rows = renderRows(context, items);
    return { threads, rows, size: 2 * rows.html.length };
  });
  return { threads, choice, rows: await withUnreadTags(context, rows) };
}
