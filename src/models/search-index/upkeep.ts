// What the search index needs done in the background.

import { stepSize } from '../../db/giving-way.js';
import { restWhileBusy, runInBackground } from '../background.js';
import type { Forum } from '../forum.js';
import { renewNames } from '../members/names.js';
import { inIdOrder } from '../paging/pages.js';
import { readSettings, searchLanguageOf } from '../site/settings.js';
import { THE_SITE } from '../site/site.js';
import { countQueued } from './changes.js';
import { reindexPosts } from './entries.js';
import { mergeChanges } from './merging.js';
import { restemVocabulary } from './vocabulary.js';

/** Raise this with any change to what an entry holds, and stored entries are made again. */
export const INDEXING = '3';
const ENTRIES_AT_ONCE = 100;

/** Merging costs less a post the more it takes at once, but each search pays for those that wait. */
export const MERGE = { fewest: 300, most: 500, afterPolls: 30 };

async function reindexStalePosts(forum: Forum, signal?: AbortSignal): Promise<void> {
  for await (const posts of inIdOrder(ENTRIES_AT_ONCE, (batch) =>
    forum.db.read.post.findMany({ ...batch, select: { id: true } }),
  )) {
    if (signal?.aborted) return;
    await forum.db.write((tx) => reindexPosts(tx, { id: { in: posts.map(({ id }) => id) } }));
    await restWhileBusy();
  }
  await forum.db.write((tx) => tx.site.update({ where: THE_SITE, data: { indexing: INDEXING } }));
}

/** Follows an upgrade, or a change of language. */
async function renew(forum: Forum, signal?: AbortSignal): Promise<void> {
  const site = await forum.db.read.site.findFirst();
  if (!site) return;
  const language = searchLanguageOf(readSettings(site.settings));
  if (site.indexing !== INDEXING) {
    await renewNames(forum, signal);
    await reindexStalePosts(forum, signal);
  }
  if (site.stemming !== language) await restemVocabulary(forum, language, signal);
}

export function runSearchIndexer(forum: Forum, signal: AbortSignal): Promise<void> {
  let polls = 0;
  return runInBackground(forum, signal, async () => {
    await renew(forum, signal);
    const queued = await countQueued(forum.db.read, MERGE.fewest);
    polls = queued > 0 ? polls + 1 : 0;
    if (signal.aborted || (queued < MERGE.fewest && polls < MERGE.afterPolls)) return false;
    polls = 0;
    const isBehind = (await mergeChanges(forum, MERGE.most)) === MERGE.most;
    if (isBehind) await restWhileBusy();
    return isBehind;
  });
}

/** Does now what `runSearchIndexer` would do in time, unless told to stop. Returns whether it finished. */
export async function buildIndex(forum: Forum, signal?: AbortSignal): Promise<boolean> {
  await renew(forum, signal);
  while (!signal?.aborted)
    if ((await mergeChanges(forum, stepSize(forum.db, 4 * MERGE.most))) === 0) return true;
  return false;
}
