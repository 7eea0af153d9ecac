import { memberOf, type Viewer } from '../../access/viewer.js';
import { PUBLIC_POST, visiblePosts } from '../../access/visibility.js';
import { paced } from '../../base/event-loop.js';
import { quotedPostIds, withoutQuoted } from '../../content/quoted.js';
import type { Forum } from '../forum.js';

const MOST_SOURCES = 10;

/** A post's HTML without what it truly quotes from other members' posts, for which its writer is not responsible. */
export async function ownHtmlOf(
  { config, db }: Forum,
  viewer: Viewer,
  html: string,
): Promise<string> {
  const ids = quotedPostIds(html, config.mount).slice(0, MOST_SOURCES);
  if (ids.length === 0) return html;
  const posts = await db.read.post.findMany({
    where: { id: { in: ids }, AND: [visiblePosts(viewer), PUBLIC_POST] },
    select: { id: true, html: true, authorId: true },
  });
  const others = posts.filter(({ authorId }) => authorId !== memberOf(viewer).id);
  return paced(() => withoutQuoted(html, config.mount, others));
}
