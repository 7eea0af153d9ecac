import { setTimeout as sleep } from 'node:timers/promises';

/** Lets other requests run. SQLite responds without ever yielding, so long work must ask for this. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The items so many at a time, yielding after each chunk. */
export async function* inChunks<T>(items: T[], size: number): AsyncGenerator<T[]> {
  for (let at = 0; at < items.length; at += size) {
    yield items.slice(at, at + size);
    await yieldToEventLoop();
  }
}

const LONGEST_STRETCH_MS = 20;
let worked = 0;

/**
 * For work on a text, which is mostly quick but need not be. Once enough of it has added up, it rests
 * for several turns, as a new request needs more than one.
 */
export async function paced<T>(work: () => T): Promise<T> {
  const start = performance.now();
  const result = work();
  worked += performance.now() - start;
  if (worked > LONGEST_STRETCH_MS) {
    worked = 0;
    await sleep(2);
  }
  return result;
}

export async function mapPaced<T, Result>(
  items: T[],
  work: (item: T) => Result,
): Promise<Result[]> {
  const results = [];
  for (const item of items) results.push(await paced(() => work(item)));
  return results;
}
