import { setTimeout as sleep } from 'node:timers/promises';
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
    // Even when busy: SQLite answers without ever yielding to requests.
    await sleep(wasBusy ? 0 : forum.pollIntervalMs, undefined, { signal }).catch(() => undefined);
  }
}
