// The API's first kind of search: posts that have every word, in the very form given.

import type { Viewer } from '../../access/viewer.js';
import { mapPaced } from '../../base/turns.js';
import { excerpt, type Stretch } from '../../content/excerpts.js';
import { plainText } from '../../content/html-to-text.js';
import { withoutSpoilers } from '../../content/spoilers.js';
import { phrasesIn, spaced } from '../../content/words.js';
import { slicedByCount, type Slice, type SliceQuery } from '../paging/cursors.js';
import type { Forum } from '../forum.js';
import type { PostInThread } from '../posts/reading.js';
import { candidates, type Entry } from './candidates.js';
import { postFiltersOf, threadFiltersOf, type Search } from './form.js';
import { EXCERPT_LENGTH, postsInOrder } from './hits.js';

const USUAL_LENGTH = 500;

/** Titles come first. Then, as in BM25, each repeat counts for less, and so does a match in a long post. */
function scoreOf({ title, words }: Entry, phrases: string[]): number {
  const damping = 0.3 + (0.9 * words.length) / USUAL_LENGTH;
  const scores = phrases.map((phrase) => {
    const count = words.split(phrase).length - 1;
    return (
      (title.includes(phrase) ? 100 + phrase.length / title.length : 0) + count / (count + damping)
    );
  });
  return scores.reduce((sum, score) => sum + score, 0);
}

/** The ids of the posts found, best first. Filters alone list the newest. */
async function rank(forum: Forum, viewer: Viewer, search: Search): Promise<number[]> {
  const phrases = phrasesIn(search.q);
  const filters = [...threadFiltersOf(viewer, search), ...postFiltersOf(viewer, search)];
  if (phrases.length === 0 && (search.q || filters.length === 0)) return [];
  const entries = await candidates(forum, viewer, phrases, filters, search.to !== undefined);
  const wanted = search.sort === 'newest' ? [] : phrases.map(spaced);
  const scores = new Map(entries.map((entry) => [entry.postId, scoreOf(entry, wanted)]));
  return [...scores].sort(([, a], [, b]) => b - a).map(([id]) => id);
}

export async function slicePostHits(
  forum: Forum,
  viewer: Viewer,
  query: Search & SliceQuery,
): Promise<Slice<PostInThread & { excerpt: Stretch[] }>> {
  const [ids, phrases] = [await rank(forum, viewer, query), phrasesIn(query.q)];
  return slicedByCount(query, async ({ skip, take }) =>
    mapPaced(await postsInOrder(forum, viewer, ids.slice(skip, skip + take)), (post) => ({
      ...post,
      excerpt: excerpt(plainText(withoutSpoilers(post.html)), phrases, EXCERPT_LENGTH),
    })),
  );
}
