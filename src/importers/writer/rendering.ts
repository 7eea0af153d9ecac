// Rendering posts and finding their words is a third of an import's work, so a large import has another core do it.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../base/files.js';
import { renderMarkdown } from '../../content/markdown.js';
import { cleanText } from '../../content/text.js';
import { wordsOf, type Searchable } from '../../models/search-index/words.js';

export interface Job {
  mount: string;
  posts: { body: string; poll?: Searchable['poll'] }[];
}

export interface RenderedPost {
  /** Only where cleaning changed it. */
  body?: string;
  html: string;
  /** For its search entry. */
  words: string;
}

export function renderBatch({ mount, posts }: Job): RenderedPost[] {
  return posts.map(({ body: given, poll }) => {
    const body = cleanText(given);
    const html = renderMarkdown(body, mount);
    return { html, words: wordsOf({ html, poll }), ...(body !== given && { body }) };
  });
}

/** Gives each batch with its results, while the next is being rendered. */
export async function* renderAhead<Post extends Job['posts'][number]>(
  mount: string,
  batches: AsyncIterable<Post[]>,
): AsyncGenerator<(Post & RenderedPost)[]> {
  let worker: Worker | undefined;
  async function render(batch: Post[], isFirst: boolean): Promise<(Post & RenderedPost)[]> {
    const job = { mount, posts: batch.map(({ body, poll }) => ({ body, poll })) };
    if (!isFirst) {
      const resourceLimits = { maxYoungGenerationSizeMb: 8 };
      worker ??= new Worker(packagePath('dist/importers/writer/render-worker.js'), {
        resourceLimits,
      });
      worker.postMessage(job);
    }
    const [results] = worker
      ? ((await once(worker, 'message')) as [RenderedPost[]])
      : [renderBatch(job)];
    return batch.map((post, at) => Object.assign(post, results[at]));
  }
  try {
    let rendering: Promise<(Post & RenderedPost)[]> | undefined;
    for await (const batch of batches) {
      const ready = await rendering;
      rendering = render(batch, !ready);
      // Its failure is met where it is awaited.
      rendering.catch(() => undefined);
      if (ready) yield ready;
    }
    if (rendering) yield await rendering;
  } finally {
    await worker?.terminate();
  }
}
