import { renderingFor, renderMarkdown } from '../../content/markdown.js';
import { possibleHandles, type Handles } from '../../content/mentions.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { inIdOrder } from '../paging.js';
import { THE_SITE } from '../site/site.js';

export interface Rendered {
  body: string;
  html: string;
  rendering: string;
  mentions: string;
}

const BATCH = 100;

export function render({ config }: Forum, body: string, mentions = '[]'): Rendered {
  const html = renderMarkdown(body, config.mount, JSON.parse(mentions) as Handles);
  return { body, html, mentions, rendering: renderingFor(config.mount) };
}

async function mentionsIn(forum: Forum, body: string): Promise<string> {
  const handles = possibleHandles(body);
  const members = handles.length
    ? await forum.db.read.member.findMany({
        where: { handle: { in: handles }, pending: false },
        select: { handle: true, id: true },
      })
    : [];
  if (members.length > LIMITS.mentions)
    throw invalid({
      body: say('Mention at most {max} members in one post.', { max: LIMITS.mentions }),
    });
  return JSON.stringify(members.map(({ handle, id }) => [handle, id]));
}

/** For what a member has typed: a lone link definition is text that shows as nothing. */
export async function renderTyped(forum: Forum, body: string): Promise<Rendered> {
  const rendered = render(forum, body, await mentionsIn(forum, body));
  if (!rendered.html) throw invalid({ body: say('This would show as an empty post.') });
  return rendered;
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
  const load = (id: { gt: number }) =>
    forum.db.read.post.findMany({
      where: { id, rendering: { not: rendering } },
      select: { id: true, body: true, mentions: true },
      orderBy: { id: 'asc' },
      take: BATCH,
    });
  for await (const posts of inIdOrder(load)) {
    if (signal?.aborted) return;
    // Matching on the text leaves alone a post that was edited meanwhile.
    const updates = posts.map((post) => ({
      where: post,
      data: render(forum, post.body, post.mentions),
    }));
    await forum.db.write(async (tx) => {
      for (const update of updates) await tx.post.updateMany(update);
    });
  }
  await forum.db.write((tx) => tx.site.update({ where: THE_SITE, data: { rendering } }));
}
