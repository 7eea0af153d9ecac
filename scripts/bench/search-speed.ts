// How long searches of a generated board take, and how long they hold up other requests.

import { setTimeout as sleep } from 'node:timers/promises';
import { FORUMS } from './board.js';
import { word } from './prose.js';

const YEAR = new Date().getFullYear() - 5;
const FILTERS: Record<string, string>[] = [
  { author: 'user100' },
  { categoryId: String(FORUMS) },
  { from: `${YEAR}-01-01`, to: `${YEAR}-01-31` },
  { status: 'unanswered' },
  { sort: 'newest' },
  { threadId: '1' },
];

/** From the commonest word to a rare one: alone, misspelt, with others, in a phrase, and with each filter. */
export const SEARCHES: Record<string, string>[] = [
  1, 2, 3, 5, 10, 30, 100, 1000, 10_000, 40_000,
].flatMap((rank) => {
  const [one, other] = [word(rank), word(rank + 1)];
  const sentence = [one, word(4), word(12), other, word(70), word(2500), word(8)].join(' ');
  return [
    ...[one, `${one}x`, `${one} ${other}`, `"${one} ${other}"`, `${one} -${other}`, sentence].map(
      (q) => ({ q }),
    ),
    ...FILTERS.map((filter) => ({ q: one, ...filter })),
  ];
});

async function timed(address: string): Promise<{ ms: number; html: string }> {
  const start = performance.now();
  const answer = await fetch(address);
  const html = await answer.text();
  if (!answer.ok) throw new Error(`${address} answered ${answer.status}`);
  return { ms: performance.now() - start, html };
}

/** In milliseconds, in the order of `SEARCHES`. */
export async function searchTimes(url: string): Promise<number[]> {
  const times = [];
  for (const query of SEARCHES) {
    const { ms, html } = await timed(`${url}/search?${new URLSearchParams(query).toString()}`);
    if (
      html.includes('is being built') ||
      (Object.keys(query).length === 1 && !query.q?.includes(' ') && !html.includes('class="hit"'))
    )
      throw new Error(`Searching for ${JSON.stringify(query)} failed`);
    times.push(ms);
  }
  return times;
}

/** The longest that a small request takes, when it is repeated throughout the searches. */
export async function longestWait(url: string): Promise<number> {
  const searching = searchTimes(url).then(() => true);
  let longest = 0;
  while (!(await Promise.race([searching, sleep(2, false)])))
    longest = Math.max(longest, (await timed(`${url}/robots.txt`)).ms);
  return longest;
}

export const percentile = (times: number[], share: number): number =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * share)] ?? NaN;

export async function waitForIndex(url: string): Promise<void> {
  while ((await timed(`${url}/search?q=nothing`)).html.includes('is being built'))
    await sleep(2000);
}
