import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../base/time.js';
import type { Forum } from './forum.js';

/** Repeats a step, which says whether to go on at once, until told to stop. */
export async function runInBackground(
  forum: Forum,
  signal: AbortSignal,
  step: () => Promise<boolean>,
): Promise<void> {
  while (!signal.aborted) {
    const wasBusy = await step().catch((error: unknown) =>
      forum.log.error({ err: error }, 'background work failed'),
    );
    // Even when busy: SQLite responds without ever yielding to requests.
    await sleep(wasBusy ? 0 : forum.pollIntervalMs, undefined, { signal }).catch(() => undefined);
  }
}

/** A process that is active for more than this share of the time is serving. */
const BUSY = 0.2;

/** Rests so long, and up to `longest` while the process is serving, for work that can wait. */
export async function restWhileBusy(
  milliseconds = 5,
  signal?: AbortSignal,
  longest = SECOND,
): Promise<void> {
  const deadline = performance.now() + longest;
  for (let isBusy = true; isBusy && !signal?.aborted && performance.now() < deadline;) {
    const before = performance.eventLoopUtilization();
    await sleep(milliseconds, undefined, { signal }).catch(() => undefined);
    isBusy = performance.eventLoopUtilization(before).utilization > BUSY;
  }
}
