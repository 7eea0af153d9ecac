// A busy day. Of each 100 requests, 30 are a crawler on any thread; 25 guests and 25 members read
// threads by Zipf's law; 8 guests and 10 members read the list; and 2 are replies.

import { type Ask, type Member, replyBy } from './load.js';
import { random } from './prose.js';

/** More than a run gets through, so that the crawler never repeats itself. */
const REQUESTS = 60_000;

function byZipf<T>(items: T[]): () => T {
  let total = 0;
  const bounds = items.map((_, rank) => (total += 1 / (rank + 1)));
  return () => {
    const drawn = random() * total;
    return items[bounds.findIndex((bound) => bound >= drawn)] as T;
  };
}

/** A different sequence at each call, and the same ones on every run of the benchmark. */
export function mixOf(paths: string[], members: Member[]): Ask[] {
  const popular = byZipf(paths);
  let turn = 0;
  const member = () => members[turn++ % members.length] as Member;
  const kinds: [share: number, make: () => Ask][] = [
    [30, () => ({ path: paths[Math.floor(random() * paths.length)] as string })],
    [25, () => ({ path: popular() })],
    [25, () => ({ path: popular(), headers: member().headers })],
    [8, () => ({ path: '/' })],
    [10, () => ({ path: '/', headers: member().headers })],
    [2, () => replyBy(member(), parseInt(popular().slice('/threads/'.length)))],
  ];
  const hundred = kinds.flatMap(([share, make]) => Array<() => Ask>(share).fill(make));
  return Array.from({ length: REQUESTS / 100 }).flatMap(() =>
    hundred
      .map((make) => ({ make, order: random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ make }) => make()),
  );
}
