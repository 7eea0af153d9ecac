import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { MEGABYTE } from '../base/bytes.js';

// V8 takes no limit for its young generation once it runs. Left alone that grows to 32 MB, and held at its
// first 2 MB it is collected so often that requests in flight are promoted. So it may grow, until it is this large.

const WANTED_BYTES = 6 * MEGABYTE;
const CHECK_INTERVAL_MS = 250;

export function limitYoungGeneration(): void {
  setInterval(() => {
    const size = getHeapSpaceStatistics().find(
      ({ space_name }) => space_name === 'new_space',
    )?.space_size;
    setFlagsFromString(
      `--semi-space-growth-factor=${size !== undefined && size < WANTED_BYTES ? 2 : 1}`,
    );
  }, CHECK_INTERVAL_MS).unref();
}
