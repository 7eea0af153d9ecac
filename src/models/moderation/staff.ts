// Who could take on a piece of work.

import { loginBlockOf } from '../../access/standing.js';
import { moderates, type Viewer } from '../../access/viewer.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { accountsById } from '../members/lookup.js';
import { viewerFor } from '../members/viewers.js';
import { allStaffIds, currentSite } from '../site/site.js';

/** The staff and the category moderators who can log in. */
export async function staffViewers(forum: Forum, db: Reader): Promise<Viewer[]> {
  const site = await currentSite(forum, db);
  return (await accountsById(db, allStaffIds(site)))
    .filter((account) => !loginBlockOf(account, forum.now()))
    .map((account) => viewerFor(site, account, '', [], forum.now()));
}

export function couldModerate(viewer: Viewer, thread: { categoryId: number | null }): boolean {
  return (
    moderates(viewer, 'posts.moderate', thread) &&
    (thread.categoryId === null || viewer.categories.read.includes(thread.categoryId))
  );
}
