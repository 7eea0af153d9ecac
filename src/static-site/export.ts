// Writes every thread, and whatever their pages and the front page link to.

import { LRUCache } from 'lru-cache';
import { withSettingName } from '../base/errors.js';
import { Refusal } from '../base/refusal.js';
import type { Progress } from '../importers/writer/run.js';
import type { Forum } from '../models/forum.js';
import { viewerFor } from '../models/members/viewers.js';
import { inIdOrder } from '../models/paging/pages.js';
import { currentSite } from '../models/site/site.js';
import { countThreads } from '../models/threads/listing.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import type { Thread } from '../models/threads/summary.js';
import { threadPath } from '../web/paths.js';
import type { RenderContext } from '../web/views.js';
import { LIKERS, locate, type Place } from './addresses.js';
import { openFolder, type Write } from './folder.js';
import { linkFrom, pageFile } from './names.js';
import { POSTS_A_PAGE, redirectPage, threadPage } from './pages.js';

/** Members' text has its quotation marks escaped, so these are all in tags. */
const ADDRESS = / (href|src)="([^"]*)"/g;

function unlessUnreachable(error: unknown): undefined {
  if (!(error instanceof Refusal || error instanceof URIError)) throw error;
}

class SiteWriter {
  readonly counts = { threads: 0, posts: 0, files: 0, withheld: 0 };
  private readonly known = new LRUCache<string, Pick<Place, 'file' | 'hash'> | false>({
    max: 20_000,
  });
  private readonly seen = new Set<string>();
  private readonly waiting: Place[] = [];

  constructor(
    private readonly reading: RenderContext,
    private readonly write: Write,
  ) {}

  /** Nothing for an address of the forum that has no file. */
  private async placeOf(written: string): Promise<Pick<Place, 'file' | 'hash'> | false> {
    const known = this.known.get(written);
    if (known !== undefined) return known;
    // A piece of a string keeps the whole in memory, which here is a page.
    const address = structuredClone(written);
    const place = await locate(this.reading, address).catch((error: unknown) => {
      if (error instanceof Refusal && error.status === 403) this.counts.withheld++;
      unlessUnreachable(error);
    });
    if (place && (place.page ?? place.content) && !this.seen.has(place.file)) {
      this.seen.add(place.file);
      if (place.content) this.write(place.file, (await place.content()) ?? '');
      else this.waiting.push(place);
      if (/^\/attachments\/\d+$/.test(address)) this.counts.files++;
    }
    const result = place ? { file: place.file, hash: place.hash } : false;
    this.known.set(address, result);
    return result;
  }

  private async linkFor(
    file: string,
    written: string,
    postIds: Set<number>,
  ): Promise<string | undefined> {
    const { origin, mount } = this.reading.forum.config;
    if (written.startsWith('//')) return `https:${written}`;
    const local = written.startsWith(`${origin}${mount}/`) ? written.slice(origin.length) : written;
    if (/^(#|[a-z][a-z\d+.-]*:)/i.test(local)) return written;
    if (!local.startsWith(`${mount}/`)) return undefined;
    const [address = '', anchor] = local.slice(mount.length).replaceAll('&amp;', '&').split('#');
    if (LIKERS.test(address)) return undefined;
    const postId = /^post-(\d+)$/.exec(anchor ?? '')?.[1] ?? /^\/posts\/(\d+)$/.exec(address)?.[1];
    if (postIds.has(Number(postId))) return `#post-${Number(postId)}`;
    const place =
      (postId && (await this.placeOf(`/posts/${postId}`))) || (await this.placeOf(address));
    return place ? linkFrom(file, place.file) + (place.hash ?? '') : undefined;
  }

  /** A link to what is not exported becomes plain text. */
  async page(file: string, html: string, postIds = new Set<number>()): Promise<void> {
    const links = new Map<string, string | undefined>();
    for (const [, , address = ''] of html.matchAll(ADDRESS))
      if (!links.has(address)) links.set(address, await this.linkFor(file, address, postIds));
    const relative = html.replace(ADDRESS, (_, name: string, address: string) =>
      links.get(address) ? ` ${name}="${links.get(address) ?? ''}"` : '',
    );
    this.write(file, relative);
  }

  private redirect(path: string, target: string): void {
    this.write(pageFile(path), redirectPage(linkFrom(pageFile(path), target)));
  }

  async thread(given: Pick<Thread, 'id' | 'title'>): Promise<void> {
    const { forum, viewer } = this.reading;
    const thread = await findThreadOrMergeTarget(forum.db.read, viewer, given.id).catch(
      unlessUnreachable,
    );
    if (!thread) return;
    const first = pageFile(threadPath(thread));
    this.redirect(`/threads/${given.id}`, first);
    if (thread.id !== given.id) {
      this.redirect(threadPath(given), first);
      return;
    }
    for (let page = 1; (page - 1) * POSTS_A_PAGE < thread.postCount; page++) {
      const [file, { html, postIds }] = [
        pageFile(threadPath(thread), page),
        await threadPage(this.reading, thread, page),
      ];
      await this.page(file, html, new Set(postIds));
      const target = linkFrom(pageFile('/posts/0'), file);
      for (const id of postIds)
        this.write(pageFile(`/posts/${id}`), redirectPage(`${target}#post-${id}`));
      this.counts.posts += postIds.length;
    }
    this.counts.threads++;
  }

  async linkedPages(): Promise<void> {
    await this.placeOf('/');
    for (let place; (place = this.waiting.pop());)
      await this.page(place.file, (await place.page?.()) ?? '');
  }
}

export async function exportSite(
  forum: Forum,
  folder: string,
  progress: Progress,
): Promise<SiteWriter['counts']> {
  const site = await currentSite(forum);
  const viewer = viewerFor(site, null, '');
  const total = await countThreads(forum.db.read, viewer, {});
  if (site.settings.membersOnly)
    throw new Error(
      'This forum is for members only, so guests can read nothing. To publish it, turn that off under Administration, Settings',
    );
  if (total === 0)
    throw new Error(
      'Guests can read no thread in this forum. Run this where the forum runs, with its DATA_DIR or DATABASE_URL',
    );
  const writer = new SiteWriter(
    { forum, site, viewer },
    withSettingName(`Cannot write ${folder}`, () => openFolder(folder)),
  );
  const batches = inIdOrder(500, ({ where, ...batch }) =>
    forum.db.read.thread.findMany({
      ...batch,
      where: { ...where, categoryId: { in: viewer.categories.read } },
      select: { id: true, title: true },
    }),
  );
  for await (const threads of batches)
    for (const thread of threads) {
      await writer.thread(thread);
      progress(0.9 * Math.min(1, writer.counts.threads / total));
    }
  await writer.linkedPages();
  progress(1);
  return writer.counts;
}
