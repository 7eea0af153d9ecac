import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { daysBetween } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { excerpt, type Stretch } from '../../content/excerpts.js';
import { plainText } from '../../content/markdown.js';
import { fold } from '../../content/text.js';
import { phrasesIn, spaced } from '../../content/words.js';
import { type Prisma, sql } from '../../db/database.js';
import { type Slice, sliced, type SliceQuery } from '../core/cursors.js';
import { blankOr, day, id, line } from '../core/fields.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import {
  IN_THREAD,
  type PostInThread,
  withFilesAndLikes,
  type WithFilesAndLikes,
} from '../posts/reading.js';
import { tag } from '../threads/tags.js';
import { candidates, type Entry } from './candidates.js';

const EXCERPT_LENGTH = 220;
const USUAL_LENGTH = 500;

export const searchForm = z.object({
  q: line(LIMITS.query)
    .default('')
    .describe('Words, all of which must be found, and "quoted phrases".'),
  categoryId: blankOr(id()),
  tag: blankOr(tag),
  author: blankOr(line(LIMITS.displayName)).describe('A handle or a display name.'),
  from: blankOr(day),
  to: blankOr(day),
});

export type Search = z.infer<typeof searchForm>;

export interface Hit extends PostInThread {
  heading: Stretch[];
  excerpt: Stretch[];
}

function filtersOf(viewer: Viewer, { categoryId, tag, author, ...days }: Search): Prisma.Sql[] {
  const { gte, lt } = daysBetween(days, viewer.locale.timeZone);
  const name = author && fold(author).replace(/^@/, '');
  return [
    categoryId && sql`t."categoryId" = ${categoryId}`,
    tag && sql`t."id" IN (SELECT "threadId" FROM "ThreadTag" WHERE "tag" = ${tag})`,
    name &&
      sql`p."authorId" IN (SELECT "id" FROM "Member" WHERE "handle" = ${name} OR "nameKey" = ${name})`,
    gte && sql`p."createdAt" >= ${gte}`,
    lt && sql`p."createdAt" < ${lt}`,
  ].filter((filter) => typeof filter === 'object');
}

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
export async function rank(
  forum: Forum,
  viewer: Viewer,
  search: Search,
): Promise<{ ids: number[]; isCut: boolean }> {
  const [phrases, filters] = [phrasesIn(search.q), filtersOf(viewer, search)];
  if (phrases.length === 0 && (search.q || filters.length === 0)) return { ids: [], isCut: false };
  const { entries, isCut } = await candidates(
    forum,
    viewer,
    phrases,
    filters,
    search.to !== undefined,
  );
  const wanted = phrases.map(spaced);
  const scores = new Map(entries.map((entry) => [entry.postId, scoreOf(entry, wanted)]));
  return { ids: [...scores].sort(([, a], [, b]) => b - a).map(([id]) => id), isCut };
}

export async function hitsFor(
  forum: Forum,
  viewer: Viewer,
  { q }: Search,
  ids: number[],
): Promise<Hit[]> {
  const phrases = phrasesIn(q);
  const posts = await forum.db.read.post.findMany({
    where: { id: { in: ids }, ...visiblePosts(viewer) },
    include: IN_THREAD,
  });
  return posts
    .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
    .map((post) => ({
      ...post,
      heading: excerpt(post.thread.title, phrases),
      excerpt: excerpt(plainText(post.html), phrases, EXCERPT_LENGTH),
    }));
}

export async function searchPosts(
  forum: Forum,
  viewer: Viewer,
  search: Search,
  page: number,
): Promise<Paged<Hit> & { isCut: boolean }> {
  const { ids, isCut } = await rank(forum, viewer, search);
  return {
    isCut,
    ...(await paged(ids.length, page, ({ skip, take }) =>
      hitsFor(forum, viewer, search, ids.slice(skip, skip + take)),
    )),
  };
}

/** A ranking has no key to go on from, so here the cursor counts. */
export async function sliceHits(
  forum: Forum,
  viewer: Viewer,
  query: Search & SliceQuery,
): Promise<Slice<WithFilesAndLikes<Hit>>> {
  const { ids } = await rank(forum, viewer, query);
  const skip = query.after?.id ?? 0;
  const load = async (take: number) =>
    withFilesAndLikes(
      forum,
      viewer,
      await hitsFor(forum, viewer, query, ids.slice(skip, skip + take)),
    );
  return sliced(query, load, () => ({ id: skip + query.limit }));
}
