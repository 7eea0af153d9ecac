// For feed readers and crawlers.

import { findReadableCategory, readableIn } from '../access/rights.js';
import { readableWithin } from '../access/viewer.js';
import { fingerprint } from '../base/digest.js';
import { paced } from '../base/event-loop.js';
import { forbidden, found, notFound } from '../base/refusal.js';
import { cleanText } from '../content/text.js';
import type { Prisma } from '../db/database.js';
import { latestPosts } from '../models/feeds/feeds.js';
import { sitemapParts, sitemapThreads } from '../models/feeds/sitemap.js';
import { anyText, id } from '../models/forms/fields.js';
import { useFeedToken } from '../models/logins/feed-tokens.js';
import { viewerFor } from '../models/members/viewers.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import type { Context, Controller } from '../web/context.js';
import { byPathAlone, cachedForGuests, onLists } from '../web/page-cache.js';
import { categoryPath, privateFeedPath, threadPath } from '../web/paths.js';
import { requiredStepOf } from '../web/required-steps.js';
import { file, type ControllerResult } from '../web/results.js';
import { renderPage } from '../web/views.js';

async function document(
  context: Context,
  type: string,
  template: string,
  data: object,
): Promise<ControllerResult> {
  const text = await paced(() => renderPage(context, `feeds/${template}`, data));
  // XML cannot hold some characters at all, not even escaped.
  const content = await paced(() => cleanText(text));
  return file({ type, content, version: fingerprint(content) });
}

async function atom(
  context: Context,
  where: Prisma.ThreadWhereInput,
  about: { title?: string; path: string; self: string },
): Promise<ControllerResult> {
  const posts = await latestPosts(context.forum, context.viewer, where);
  const updated = new Date(
    Math.max(0, ...posts.map(({ createdAt, editedAt }) => (editedAt ?? createdAt).getTime())),
  );
  // Some readers follow `self`, and would lose the token.
  const token = context.response.locals.feedToken as string | undefined;
  const self = token ? privateFeedPath(token, about.self) : about.self;
  return document(context, 'application/atom+xml', 'atom', {
    posts,
    updated,
    ...about,
    id: about.self,
    self,
  });
}

const ofForum: Controller = (context) => atom(context, {}, { path: '/', self: '/feed.xml' });

const ofCategory: Controller = (context) => {
  const category = findReadableCategory(context.site, context.viewer, context.pathId());
  return atom(
    context,
    { categoryId: { in: readableWithin(context.viewer, category.id) } },
    {
      title: category.name,
      path: categoryPath(category),
      self: `/categories/${category.id}/feed.xml`,
    },
  );
};

const ofThread: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  const thread = await findThreadOrMergeTarget(forum.db.read, viewer, pathId());
  found(thread.categoryId);
  return atom(
    context,
    { id: thread.id },
    { title: thread.title, path: threadPath(thread), self: `/threads/${thread.id}/feed.xml` },
  );
};

export const forum = cachedForGuests(onLists(), byPathAlone, ofForum);
export const category = cachedForGuests(onLists(), byPathAlone, ofCategory);
/** It follows a merge, and so depends on more than the thread in its path. */
export const thread = cachedForGuests(onLists(), byPathAlone, ofThread);

/** The feed as the member whose token is in the address reads it. Nothing else takes that token. */
function privately(feed: Controller): Controller {
  return async (context) => {
    const { forum, site, viewer, query, response } = context;
    const token = anyText.parse(query.token);
    const account = found(await useFeedToken(forum, token));
    const step = requiredStepOf(site, account);
    if (step) throw forbidden(step.reason);
    response.set('X-Robots-Tag', 'noindex');
    Object.assign(response.locals, { memberId: account.id, feedToken: token });
    return feed({ ...context, viewer: viewerFor(site, account, viewer.address, [], forum.now()) });
  };
}

export const privateForum = privately(ofForum);
export const privateCategory = privately(ofCategory);
export const privateThread = privately(ofThread);

/** A small forum's sitemap is one file, which any program can read. */
const MOST_PARTS_IN_ONE = 4;

const byPart = ({ query }: Context) => ({ part: id().safeParse(query.part).data });

/** What a guest can read, whoever asks. */
export const sitemap = cachedForGuests(onLists(), byPart, async (context) => {
  const { forum, site } = context;
  const guest = viewerFor(site, null, '');
  const [parts, { part }] = [await sitemapParts(forum.db.read, guest), byPart(context)];
  if (part && !parts.includes(part)) throw notFound();
  if (parts.length > MOST_PARTS_IN_ONE && !part)
    return document(context, 'application/xml', 'sitemaps', { parts });
  const categories = readableIn(site, guest);
  const paths = (part ?? 1) === 1 ? ['/', ...categories.map(categoryPath)] : [];
  const threads = [];
  for (const each of part ? [part] : parts)
    threads.push(...(await sitemapThreads(forum.db.read, guest, each)));
  return document(context, 'application/xml', 'sitemap', { paths, threads });
});

export const robots: Controller = (context) => document(context, 'text/plain', 'robots', {});
