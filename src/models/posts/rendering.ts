import { paced } from '../../base/event-loop.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { renderingFor, renderMarkdown, renderWithinLimit } from '../../content/markdown.js';
import type { Handles } from '../../content/mentions.js';
import type { Prisma, Reader } from '../../db/database.js';
import { restWhileBusy } from '../background.js';
import type { Forum } from '../forum.js';
import { inIdOrder } from '../paging/pages.js';
import { reindexPosts } from '../search-index/entries.js';
import { THE_SITE } from '../site/site.js';
import { completeMentions, findMentions, type StoredPost } from './mentions.js';

export type Rendered = Pick<Prisma.PostModel, 'body' | 'html' | 'rendering' | 'mentions'>;

const BATCH = 100;

export function render({ config }: Forum, body: string, mentions = '[]'): Rendered {
  const html = renderMarkdown(body, config.mount, JSON.parse(mentions) as Handles);
  return { body, html, mentions, rendering: renderingFor(config.mount) };
}

/** For what a member has typed, which can still be refused. A lone link definition shows as nothing. */
export async function renderTyped(forum: Forum, body: string): Promise<Rendered> {
  const { mount } = forum.config;
  const mentions = await findMentions(forum.db.read, body);
  const html = await paced(() => renderWithinLimit(body, mount, JSON.parse(mentions) as Handles));
  if (html === undefined)
    throw invalid({
      body: say('This would be too large to show. Use fewer links, or shorter addresses.'),
    });
  if (!html) throw invalid({ body: say('This would show as an empty post.') });
  return { body, html, mentions, rendering: renderingFor(mount) };
}

export async function renderStored(forum: Forum, db: Reader, post: StoredPost): Promise<Rendered> {
  const mentions = await completeMentions(db, post);
  return paced(() => render(forum, post.body, mentions));
}

/** Covers for `renderStalePosts` until it has reached this post. */
export function freshlyRendered<T extends Rendered>(forum: Forum, post: T): T {
  return post.rendering === renderingFor(forum.config.mount)
    ? post
    : { ...post, ...render(forum, post.body, post.mentions) };
}

/** Brings stored HTML up to date after an upgrade or a move to another mount path. */
export async function renderStalePosts(forum: Forum, signal?: AbortSignal): Promise<void> {
  const rendering = renderingFor(forum.config.mount);
  if (await forum.db.read.site.count({ where: { rendering } })) return;
  for await (const posts of inIdOrder(BATCH, ({ where, ...batch }) =>
    forum.db.read.post.findMany({ ...batch, where: { ...where, rendering: { not: rendering } } }),
  )) {
    if (signal?.aborted) return;
    const updates: { post: StoredPost; data: Rendered }[] = [];
    for (const post of posts)
      updates.push({ post, data: await renderStored(forum, forum.db.read, post) });
    await forum.db.write(async (tx) => {
      for (const { post, data } of updates) {
        // Matching on the text leaves alone a post that was edited meanwhile.
        const where = { id: post.id, body: post.body, mentions: post.mentions };
        await tx.post.updateMany({ where, data });
      }
      await reindexPosts(tx, { id: { in: posts.map(({ id }) => id) } });
    });
    await restWhileBusy();
  }
  await forum.db.write((tx) => tx.site.update({ where: THE_SITE, data: { rendering } }));
}
