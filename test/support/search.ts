import { writePosts } from '../../src/importers/writer/posts.js';
import { beginRun } from '../../src/importers/writer/run.js';
import { GENERAL } from './forum.js';

export const search = (visitor, q, filters = {}) =>
  visitor.get(`/search?${new URLSearchParams({ q, ...filters })}`);

export const postIdsOn = (page) =>
  page
    .$('.hit h2 a')
    .toArray()
    .map(({ attribs }) => Number(attribs.href.split('/').at(-1)));

/** The results that have every word: those above the line. */
const whole = (page, all) => all.slice(0, all.length - page.$('.partial-matches + ol .hit').length);

export async function found(...query) {
  const page = await search(...query);
  return whole(page, postIdsOn(page));
}

export async function titlesFound(...query) {
  const page = await search(...query);
  return whole(page, page.texts('.hit h2'));
}

let planted = 0;

/** Imports threads, each given as its title and then its posts. A post is a text, or the fields of one. */
export async function plant(forum, threads, place = GENERAL) {
  const posts = threads.flatMap(([title, ...bodies]) => {
    const thread = { key: ['thread', String(++planted)], title, place };
    return bodies.map((body) => ({
      key: ['post', String(++planted)],
      createdAt: new Date(Date.UTC(2020, 0) + 1000 * planted),
      thread,
      ...(typeof body === 'string' ? { body } : body),
    }));
  });
  await writePosts(beginRun(forum, 'test'), posts);
}

export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
