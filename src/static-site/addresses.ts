// What each of the forum's addresses is in the export. Everything is found as a guest, so what is hidden has no file.

import { findReadableCategory } from '../access/rights.js';
import { visiblePosts } from '../access/visibility.js';
import { forbidden, found } from '../base/refusal.js';
import { PAGE_SIZE } from '../config/limits.js';
import { accentStyles } from '../content/accent.js';
import { renderText, welcomeFor } from '../controllers/pages.js';
import { postMatches } from '../db/filters.js';
import { p, pick, select, t } from '../db/select.js';
import { findLogo, LOGO_NAMES, LOGOS } from '../models/settings/logos.js';
import { contentOf, type Part } from '../models/attachments/pieces.js';
import { canDownload, findAttachment } from '../models/attachments/reading.js';
import { countedCategories } from '../models/categories/reading.js';
import { targetsOf } from '../importers/writer/old-links.js';
import { findIcon } from '../models/members/icons.js';
import { findProfile } from '../models/members/profiles.js';
import { PAGES } from '../models/site/texts.js';
import type { ListScope } from '../models/threads/listing.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import { listTags } from '../models/threads/tags.js';
import { assets } from '../web/assets.js';
import { categoryPath, tagPath, threadPath } from '../web/paths.js';
import type { RenderContext } from '../web/views.js';
import { attachmentFile, pageFile, tagFolder } from './names.js';
import { countListed, listPage, POSTS_A_PAGE, profilePage, renderStatic } from './pages.js';

export interface Place {
  file: string;
  hash?: string;
  /** A page's links are followed. Threads have none of these, as they are all written anyway. */
  page?: () => Promise<string> | string;
  content?: () => Promise<string | Buffer | undefined> | string | Buffer;
}

/** Takes what the pattern captured, and the page that the query names. */
type Locator = (
  reading: RenderContext,
  parts: string[],
  page: number,
) => Promise<Place | undefined> | Place | undefined;

export const postFile = (thread: { id: number; title: string }, position: number): string =>
  pageFile(threadPath(thread), Math.ceil(position / POSTS_A_PAGE));

async function list(
  reading: RenderContext,
  folder: string,
  scope: ListScope,
  page: number,
  data: object,
): Promise<Place | undefined> {
  const total = await countListed(reading, scope);
  if (total <= (page - 1) * PAGE_SIZE && (page > 1 || scope.tag)) return undefined;
  return { file: pageFile(folder, page), page: () => listPage(reading, scope, page, data) };
}

const attachment: Locator = async ({ forum, site, viewer }, [id, wanted = 'bytes']) => {
  const db = forum.db.read;
  const file = await findAttachment(db, viewer, Number(id));
  if (!canDownload(viewer, site, file)) throw forbidden();
  // A small image fits as it is.
  const part = (
    wanted !== 'bytes' && (await contentOf(db, file, wanted as Part)) ? wanted : 'bytes'
  ) as Part;
  const name = { bytes: file.name, thumbnail: 'small copy.jpg', fitted: 'fitted copy.webp' }[part];
  return { file: attachmentFile(file.id, name), content: () => contentOf(db, file, part) };
};

const LOCATORS: [RegExp, Locator][] = [
  [
    /^\/(?:threads)?$/,
    async (reading, _, page) =>
      list(reading, '/', {}, page, {
        path: '/',
        section: 'latest',
        welcome: page === 1 && (await welcomeFor(reading)),
      }),
  ],
  [
    /^\/threads\/(\d{1,9})(?:-[^/]*)?(\/page)?$/,
    async ({ forum, viewer }, [id, isOwnPage], page) => {
      const thread = await findThreadOrMergeTarget(forum.db.read, viewer, Number(id));
      const position = (page - 1) * (isOwnPage ? POSTS_A_PAGE : PAGE_SIZE) + 1;
      return { file: postFile(thread, Math.min(position, thread.postCount)) };
    },
  ],
  [
    /^\/posts\/(\d{1,9})$/,
    async ({ forum, viewer }, [id]) => {
      const [row] = await forum.db.read.rows(
        select(pick(t, 'id', 'title'), { position: p.position })`FROM ${p} CROSS JOIN ${t}
          WHERE ${p.id} = ${Number(id)} AND ${t.id} = ${p.threadId} AND ${postMatches(visiblePosts(viewer))}`,
      );
      const { position, ...thread } = found(row);
      return { file: postFile(thread, position), hash: `#post-${Number(id)}` };
    },
  ],
  [
    /^\/categories$/,
    (reading) => ({
      file: pageFile('/categories'),
      page: async () =>
        renderStatic(reading, 'categories', {
          section: 'categories',
          counted: await countedCategories(reading.forum, reading.viewer),
        }),
    }),
  ],
  [
    /^\/categories\/(\d{1,9})(?:-[^/]*)?$/,
    (reading, [id], page) => {
      const category = findReadableCategory(reading.site, reading.viewer, Number(id));
      const path = categoryPath(category);
      return list(reading, path, { categoryId: category.id }, page, {
        path,
        category,
        title: category.name,
      });
    },
  ],
  [
    /^\/tags$/,
    async (reading) => {
      const tags = await listTags(reading.forum, reading.viewer);
      return tags.length > 0
        ? {
            file: pageFile('/tags'),
            page: () => renderStatic(reading, 'tags', { section: 'tags', tags }),
          }
        : undefined;
    },
  ],
  [
    /^\/tags\/([^/]+)$/,
    (reading, [name = ''], page) => {
      const tag = decodeURIComponent(name);
      return list(reading, tagFolder(tag), { tag }, page, { path: tagPath(tag), title: `#${tag}` });
    },
  ],
  [
    /^\/users\/(\d{1,9})$/,
    async (reading, [id]) => {
      const member = await findProfile(reading.forum, reading.viewer, Number(id));
      return { file: pageFile(`/users/${member.id}`), page: () => profilePage(reading, member) };
    },
  ],
  [
    /^\/users\/(\d{1,9})\/icon$/,
    async ({ forum, viewer }, [id]) => {
      const { jpeg } = await findIcon(forum, viewer, Number(id));
      return { file: `users/${Number(id)}/icon.jpg`, content: () => jpeg };
    },
  ],
  [/^\/attachments\/(\d{1,9})(?:\/(thumbnail|fitted))?$/, attachment],
  [
    new RegExp(`^/(${PAGES.join('|')})$`),
    async (reading, [given]) => {
      const name = found(PAGES.find((each) => each === given));
      const text = found(await renderText(reading, name));
      return {
        file: pageFile(`/${name}`),
        page: () => renderStatic(reading, 'text', { name, text }),
      };
    },
  ],
  [
    /^\/assets\/([\w-]+\.(?:css|svg))$/,
    (_, [name = '']) => {
      const { content } = found(assets.get(name));
      return { file: `assets/${name}`, content: () => content };
    },
  ],
  [
    /^\/accent\.css$/,
    ({ site }) => ({
      file: 'assets/accent.css',
      content: () => accentStyles(site.settings.accent),
    }),
  ],
  [
    /^\/custom\.css$/,
    ({ site }) => ({ file: 'assets/custom.css', content: () => site.texts.stylesheet?.body ?? '' }),
  ],
  ...LOGO_NAMES.map((name): [RegExp, Locator] => [
    new RegExp(`^/${LOGOS[name].path}$`),
    async ({ forum }) => {
      const png = await findLogo(forum, name);
      return { file: `assets/${LOGOS[name].path}.png`, content: () => png };
    },
  ]),
];

/** Stands under most posts, and has no file. */
export const LIKERS = /^\/posts\/\d+\/likes$/;

/** For an address from the forum's root. Throws a refusal for what a guest may not have. */
export async function locate(reading: RenderContext, address: string): Promise<Place | undefined> {
  const [path = '', query = ''] = address.split('?');
  const page = Number(/(?:^|&)page=([1-9]\d{0,6})/.exec(query)?.[1] ?? 1);
  for (const [pattern, locator] of LOCATORS) {
    const parts = pattern.exec(path)?.slice(1);
    if (parts) return locator(reading, parts, page);
  }
  for await (const { type, id } of targetsOf(reading.forum.db.read, address))
    return locate(reading, `/${type}/${id}`);
  return undefined;
}
