// A result as it is shown: a post, with the words marked in it and in its thread's title.

import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { mapPaced } from '../../base/event-loop.js';
import { bestExcerpt, excerpt, type Stretch } from '../../content/excerpts.js';
import { plainText } from '../../content/html-to-text.js';
import { withoutSpoilers } from '../../content/spoilers.js';
import { foldWord, spellingOf } from '../../content/words.js';
import type { Forum } from '../forum.js';
import { IN_THREAD, type PostInThread } from '../posts/reading.js';
import { FILE_NAMES } from '../search-index/entries.js';
import { searchableText } from '../search-index/words.js';
import type { Ranked } from './ranking.js';

const EXCERPT_LENGTH = 220;

export interface Hit extends PostInThread {
  heading: Stretch[];
  excerpt: Stretch[];
  isPartial: boolean;
}

/** `marked` holds words, and runs of words. */
export async function hitsOf(
  forum: Forum,
  viewer: Viewer,
  ranked: Ranked[],
  marked: string[],
): Promise<Hit[]> {
  const phrases = marked.map((each) => each.split(' '));
  const ids = ranked.map(({ postId }) => postId);
  const posts = await forum.db.read.post.findMany({
    where: { id: { in: ids }, ...visiblePosts(viewer) },
    include: { ...IN_THREAD, attachments: FILE_NAMES },
  });
  posts.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  return mapPaced(posts, ({ attachments, ...post }) => {
    const html = withoutSpoilers(post.html);
    const inText = bestExcerpt(plainText(html), phrases, EXCERPT_LENGTH);
    const beyond = inText.some(({ isMatch }) => isMatch)
      ? []
      : bestExcerpt(searchableText({ html, attachments }), phrases, EXCERPT_LENGTH);
    return {
      ...post,
      heading: excerpt(post.thread.title, phrases),
      // It may have been found by a link's address, or by a file's name.
      excerpt: beyond.some(({ isMatch }) => isMatch) ? beyond : inText,
      isPartial: ranked[ids.indexOf(post.id)]?.isPartial ?? false,
    };
  });
}

/** The index has a word without its accents. The results show how it is written. */
export function asWritten(word: string, hits: Hit[]): string {
  const marks = hits
    .flatMap((hit) => [...hit.heading, ...hit.excerpt])
    .filter(({ isMatch }) => isMatch);
  return spellingOf(marks.find(({ text }) => foldWord(text) === word)?.text ?? word);
}
