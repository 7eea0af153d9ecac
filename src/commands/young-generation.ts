import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { MEGABYTE } from '../base/files.js';

// V8 takes no limit for its young generation once it runs. Left alone each of its two halves grows to 16 MB, and
// held at 1 MB it is collected so often that requests in flight are promoted. So it may double until it is enough.

const ENOUGH_BYTES = 3 * MEGABYTE;

/** What one half can hold. Its `space_size` would halve whenever V8 lets go of the other. */
function youngCapacity(): number {
  const space = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  return space ? space.space_used_size + space.space_available_size : Infinity;
}

/** Checks after each collection, since a burst of requests can double it twice between two ticks of a timer. */
export function limitYoungGeneration(): void {
  new PerformanceObserver(() =>
    setFlagsFromString(`--semi-space-growth-factor=${youngCapacity() < ENOUGH_BYTES ? 2 : 1}`),
  ).observe({ type: 'gc' });
}
