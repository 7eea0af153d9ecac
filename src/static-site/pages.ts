// Pages are rendered with the forum's own addresses, which export.ts then makes relative.

import { readableIn } from '../access/rights.js';
import { FURTHER_NOTICE } from '../access/standing.js';
import { cached } from '../base/cache.js';
import { PAGE_SIZE } from '../config/limits.js';
import { select, t } from '../db/select.js';
import { isIn, sql } from '../db/sql.js';
import type { Profile } from '../models/members/profiles.js';
import { paged, type Paged } from '../models/paging/pages.js';
import { withPostContext } from '../models/posts/context.js';
import { findEmbeds } from '../models/posts/embeds.js';
import { listPosts, recentPostsBy } from '../models/posts/reading.js';
import { filledFieldsOf } from '../models/profile-fields/values.js';
import {
  countThreads,
  isListed,
  LATEST_FIRST,
  listThreads,
  withParticipants,
  type ListScope,
  type ThreadRow,
} from '../models/threads/listing.js';
import type { VersionedThread } from '../models/threads/reading.js';
import { threadPath } from '../web/paths.js';
import { render } from '../web/templates.js';
import { fillSlots, renderShared, type RenderContext } from '../web/views.js';

/** Most threads then have one page, so that a link to any of their pages here finds its post. */
export const POSTS_A_PAGE = 25 * PAGE_SIZE;

const ORDER = sql`ORDER BY ${t.pinned} DESC, ${LATEST_FIRST}`;

export function renderStatic(reading: RenderContext, content: string, data: object = {}): string {
  const { forum, site, viewer } = reading;
  const shared = { viewer, categories: readableIn(site, viewer), writtenAt: forum.now() };
  return renderShared(reading, 'static/page', {
    ...shared,
    content: `static/${content}.njk`,
    ...data,
  });
}

/** Read once. The forum finds each page of a tag among all its threads, which for all pages would take quadratic time. */
async function idsTagged({ forum, viewer }: RenderContext, tag: string): Promise<number[]> {
  const { ids } = await cached(forum.cache, `tagged ${tag}`, 1, async () => {
    const rows = await forum.db.read.rows(
      select({ id: t.id })`FROM ${t} WHERE ${isListed(viewer, { tag })} ${ORDER}`,
    );
    return { ids: rows.map(({ id }) => id), size: 8 * rows.length };
  });
  return ids;
}

export async function countListed(reading: RenderContext, scope: ListScope): Promise<number> {
  return scope.tag
    ? (await idsTagged(reading, scope.tag)).length
    : countThreads(reading.forum.db.read, reading.viewer, scope);
}

async function listTagged(
  reading: RenderContext,
  tag: string,
  page: number,
): Promise<Paged<ThreadRow>> {
  const { forum, viewer } = reading;
  const ids = await idsTagged(reading, tag);
  return paged(ids.length, page, async ({ skip, take }) => {
    // One may have been hidden since.
    const threads = await forum.db.read.rows(select(t)`FROM ${t}
      WHERE ${isIn(t.id, ids.slice(skip, skip + take))} AND COALESCE(${isListed(viewer, {})}, FALSE) ${ORDER}`);
    return withParticipants(forum, threads);
  });
}

export async function listPage(
  reading: RenderContext,
  scope: ListScope,
  page: number,
  data: object,
): Promise<string> {
  const threads = await (scope.tag
    ? listTagged(reading, scope.tag, page)
    : listThreads(reading.forum, reading.viewer, page, scope));
  // From far enough ahead, every time is a date and not "an hour ago".
  const rows = renderShared(reading, 'threads/rows', { rows: threads.items, now: FURTHER_NOTICE });
  return renderStatic(reading, 'list', { threads, rows: fillSlots(rows), ...data });
}

export async function threadPage(
  reading: RenderContext,
  thread: VersionedThread,
  page: number,
): Promise<{ html: string; postIds: number[] }> {
  const { forum, site, viewer } = reading;
  const [articles, postIds]: [string[], number[]] = [[], []];
  const last = Math.min(page * POSTS_A_PAGE, thread.postCount);
  for (let done = (page - 1) * POSTS_A_PAGE; done < last; done += PAGE_SIZE) {
    const { items } = await listPosts(forum, viewer, thread, done / PAGE_SIZE + 1);
    const posts = await withPostContext(forum.db.read, viewer, thread, items);
    const html = renderShared(reading, 'threads/posts', { thread, posts });
    const poll = (postId: number) =>
      renderShared(reading, 'threads/poll', {
        thread,
        poll: posts.find(({ id }) => id === postId)?.poll,
        votes: [],
        hasClosed: true,
      });
    articles.push(
      fillSlots((await findEmbeds(forum, viewer, html, site)).fill(html), { poll }).toString(),
    );
    postIds.push(...posts.map(({ id }) => id));
  }
  const html = renderStatic(reading, 'thread', {
    thread,
    title: thread.title,
    path: threadPath(thread),
    categoryId: thread.categoryId,
    articles: fillSlots(articles.join('')),
    pages: { page, pages: Math.ceil(thread.postCount / POSTS_A_PAGE) },
  });
  return { html, postIds };
}

export async function profilePage(reading: RenderContext, member: Profile): Promise<string> {
  const { forum, site, viewer } = reading;
  return renderStatic(reading, 'profile', {
    member,
    title: member.displayName,
    fields: await filledFieldsOf(forum.db.read, site, viewer, member),
    posts: await recentPostsBy(forum, viewer, member.id),
  });
}

/** Leads on without a script. `target` is relative already. */
export function redirectPage(target: string): string {
  return render('static/redirect', { target });
}
