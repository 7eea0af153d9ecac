import { renderingFor, renderMarkdown } from '../../content/markdown.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { THE_SITE } from '../site/site.js';

export interface Rendered {
  body: string;
  html: string;
  rendering: string;
}

const BATCH = 100;

export function render({ config }: Forum, body: string): Rendered {
  return { body, html: renderMarkdown(body, config.mount), rendering: renderingFor(config.mount) };
}

/** For what a member has typed: a lone link definition is text that shows as nothing. */
export function renderTyped(forum: Forum, body: string): Rendered {
  const rendered = render(forum, body);
  if (!rendered.html) throw invalid({ body: say('This would show as an empty post.') });
  return rendered;
}

/** Covers for `renderStalePosts` until it has reached this post. */
export function freshlyRendered<T extends Rendered>(forum: Forum, post: T): T {
  return post.rendering === renderingFor(forum.config.mount)
    ? post
    : { ...post, ...render(forum, post.body) };
}

/** Brings stored HTML up to date after an upgrade or a move to another mount path. */
export async function renderStalePosts(forum: Forum, signal?: AbortSignal): Promise<void> {
  const rendering = renderingFor(forum.config.mount);
  if (await forum.db.read.site.count({ where: { rendering } })) return;
  for (let lastId: number | undefined = 0; lastId !== undefined;) {
    if (signal?.aborted) return;
    const posts: { id: number; body: string }[] = await forum.db.read.post.findMany({
      where: { id: { gt: lastId }, rendering: { not: rendering } },
      select: { id: true, body: true },
      orderBy: { id: 'asc' },
      take: BATCH,
    });
    // Matching on the text leaves alone a post that was edited meanwhile.
    const updates = posts.map((post) => ({ where: post, data: render(forum, post.body) }));
    await forum.db.write(async (tx) => {
      for (const update of updates) await tx.post.updateMany(update);
      if (updates.length === 0) await tx.site.update({ where: THE_SITE, data: { rendering } });
    });
    lastId = posts.at(-1)?.id;
    // SQLite answers without ever yielding to requests.
    await new Promise(setImmediate);
  }
}
