import { findReadableCategory } from '../access/rights.js';
import { notFound, Refusal } from '../base/refusal.js';
import { findAttachment } from '../models/attachments/reading.js';
import { oldLinksFor } from '../importers/writer/old-link-forms.js';
import { targetsOf, type Target } from '../importers/writer/old-links.js';
import { findProfile } from '../models/members/profiles.js';
import { findPost } from '../models/posts/reading.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import { cleanTag } from '../models/threads/tags.js';
import type { Context, Controller } from '../web/context.js';
import { categoryPath, loginPath, tagPath, threadPath } from '../web/paths.js';
import { moved, redirect } from '../web/results.js';
import { readers } from '../web/route.js';

const FRONT_PAGE = /^\/(archive\/)?index\.php\/?($|\?)/;

async function pathOf({ forum, site, viewer }: Context, { type, id }: Target): Promise<string> {
  const db = forum.db.read;
  if (type === 'threads') return threadPath(await findThreadOrMergeTarget(db, viewer, id));
  // An older import stored 0 for a heading, which has no category.
  if (type === 'categories')
    return id ? categoryPath(findReadableCategory(site, viewer, id)) : '/categories';
  if (type === 'users') await findProfile(forum, viewer, id);
  else await (type === 'posts' ? findPost : findAttachment)(db, viewer, id);
  return `/${type}/${id}`;
}

function unlessHidden(error: unknown): undefined {
  if (!(error instanceof Refusal && error.status === 404)) throw error;
}

/** Any address that is not the forum's own may have been one of an imported site's. */
export const follow: Controller = async (context) => {
  const { forum, site, viewer, request } = context;
  const hasOldForm = oldLinksFor(request.url).length > 0;
  const mayRead = readers(viewer, site);
  if (hasOldForm && !mayRead) return redirect(loginPath(request.url));
  for await (const target of targetsOf(forum.db.read, request.url)) {
    if (!mayRead) return redirect(loginPath(request.url));
    const path = await pathOf(context, target).catch(unlessHidden);
    if (path) return moved(path);
  }
  if (!hasOldForm && FRONT_PAGE.test(request.url)) return moved('/');
  throw notFound();
};

export const tag: Controller = ({ params }) => moved(tagPath(cleanTag(String(params.name))));

/** Discourse once had a member's name where the forum has their id. */
export const unlessNumbered =
  (controller: Controller): Controller =>
  (context) =>
    (/^\d/.test(String(context.params.id)) ? controller : follow)(context);
