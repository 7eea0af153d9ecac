// Short lists of other threads: those related to one that is read, and those similar to one that is being written.

import { cached } from '../base/cache.js';
import { relatedTo } from '../models/search/related.js';
import { similarForm, similarThreads } from '../models/search/similar.js';
import type { VersionedThread } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import type { Context, Controller } from '../web/context.js';
import { json } from '../web/results.js';
import { fillSlots, localeKey, readingKey, renderShared, type Html } from '../web/views.js';

function renderLinks(context: Context, kind: 'related' | 'similar', threads: Thread[]): string {
  return threads.length > 0 ? renderShared(context, 'threads/links', { kind, threads }).trim() : '';
}

/** Triggers change a thread's version when one of its related threads moves, goes or is renamed. */
export async function relatedLinks(
  context: Context,
  thread: VersionedThread,
): Promise<Html | undefined> {
  const { forum, viewer, site } = context;
  if (thread.categoryId === null) return undefined;
  const render = async () => {
    const html = renderLinks(context, 'related', await relatedTo(forum.db.read, viewer, thread.id));
    return { html, size: 2 * html.length };
  };
  const key = `related ${localeKey(context)} ${thread.id} ${readingKey(viewer)}`;
  // A guest's page is kept whole.
  const { html } = await (viewer.member
    ? cached(forum.cache, key, `${site.version ?? ''} ${thread.version ?? 0}`, render, true)
    : render());
  return fillSlots(html);
}

/** A title that is missing or too long has none. */
export async function similarLinks(context: Context, fields: unknown): Promise<Html> {
  const { forum, viewer } = context;
  const title = similarForm.safeParse(fields).data?.title ?? '';
  return fillSlots(renderLinks(context, 'similar', await similarThreads(forum, viewer, title)));
}

export const similar: Controller = async (context) =>
  json(String(await similarLinks(context, context.query)));
