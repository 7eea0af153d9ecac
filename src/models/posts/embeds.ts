// Looks up, for one reader, the images and threads that some HTML refers to.

import { isDeepStrictEqual } from 'node:util';
import type { Viewer } from '../../access/viewer.js';
import { IS_PUBLIC, listedThreads } from '../../access/visibility.js';
import {
  imageIdsIn,
  linkedIn,
  withoutMarks,
  withPictures,
  withRemotePictures,
  withTitles,
  type Picture,
  type Titles,
} from '../../content/embeds.js';
import { matches } from '../../db/filters.js';
import { coalesce, p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import { canDownload, visibleAttachments, type Attachment } from '../attachments/reading.js';
import type { Forum } from '../forum.js';
import { currentSite, type Site } from '../site/site.js';

interface Targets {
  imageIds: number[];
  threadIds: number[];
  postIds: number[];
}

interface Embeds {
  fill: (html: string) => string;
  /** For a page that is kept, if it depends on other threads. */
  isCurrent?: () => Promise<boolean>;
}

export const NO_EMBEDS: Embeds = { fill: (same) => same };

export function picturesAmong(files: Attachment[]): Map<number, Picture> {
  return new Map(
    files.flatMap(({ id, name, width, height }) =>
      width && height ? [[id, { name, width, height }]] : [],
    ),
  );
}

async function lookUp(
  forum: Forum,
  site: Site,
  viewer: Viewer,
  { imageIds, threadIds, postIds }: Targets,
) {
  const [listed, linked] = [matches(t, listedThreads(viewer)), table('Thread', 'linked')];
  const isPublic = (categoryId: number | null) =>
    site.categories.some(({ id, isPublic }) => isPublic && id === categoryId);

  async function titlesOf(ids: number[], id: Sql<number>, from: Sql): Promise<Titles['threads']> {
    if (ids.length === 0) return new Map();
    const rows = await forum.db.read.rows(
      select(
        { id },
        pick(t, 'title', 'categoryId'),
      )`FROM ${from} WHERE ${listed} AND ${isIn(id, ids)}`,
    );
    return new Map(
      rows.map(({ id, title, categoryId }) => [id, { title, isPublic: isPublic(categoryId) }]),
    );
  }

  const threads = sql`${linked} JOIN ${t} ON ${t.id} = ${coalesce(linked.mergedIntoId, linked.id)}`;
  const posts = sql`${p} JOIN ${t} ON ${t.id} = ${p.threadId} AND ${IS_PUBLIC}`;
  const files = await visibleAttachments(forum.db.read, viewer, imageIds);
  return {
    pictures: picturesAmong(files.filter((file) => canDownload(viewer, site, file))),
    threads: await titlesOf(threadIds, linked.id, threads),
    posts: await titlesOf(postIds, p.id, posts),
  };
}

/** Apart from `findEmbeds`, so that the function holds on to no page. */
function checker(known: unknown, ...asked: Parameters<typeof lookUp>): () => Promise<boolean> {
  return async () => isDeepStrictEqual(await lookUp(...asked), known);
}

/** Most HTML refers to nothing, and costs no query. */
export async function findEmbeds(
  forum: Forum,
  viewer: Viewer,
  html: string,
  knownSite?: Site,
): Promise<Embeds> {
  const { config } = forum;
  const targets = { imageIds: imageIdsIn(html, config), ...linkedIn(html, config) };
  const hasTargets = Object.values(targets).some(({ length }) => length > 0);
  if (!hasTargets && !html.includes(' data-image')) return NO_EMBEDS;

  const site = knownSite ?? (await currentSite(forum));
  const known = await lookUp(forum, site, viewer, targets);
  return {
    fill(part) {
      const filled = withPictures(withTitles(part, config, known), config, known.pictures);
      return withoutMarks(site.settings.remoteImages ? withRemotePictures(filled, config) : filled);
    },
    isCurrent: hasTargets ? checker(known, forum, site, viewer, targets) : undefined,
  };
}

export async function withEmbeds<T extends { html: string }>(
  forum: Forum,
  viewer: Viewer,
  posts: T[],
): Promise<T[]> {
  const { fill } = await findEmbeds(forum, viewer, posts.map(({ html }) => html).join(''));
  return posts.map((post) => ({ ...post, html: fill(post.html) }));
}
