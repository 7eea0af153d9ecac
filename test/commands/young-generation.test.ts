import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

/** Keeps about 160 MB, a little in each turn of the event loop, as a cache that is filling does. */
const BURST = `
  import { setImmediate, setTimeout } from 'node:timers/promises';
  import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
  setFlagsFromString('--semi-space-growth-factor=1');
  const { limitYoungGeneration } = await import('./dist/commands/young-generation.js');
  limitYoungGeneration();
  await setTimeout(300);
  const kept = [];
  const sizes = [];
  while (kept.length < 2000) {
    kept.push(new Array(10_000).fill(0));
    await setImmediate();
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    sizes.push(young.space_used_size + young.space_available_size);
  }
  // Node 24 lets it swell between two collections, so the least counts.
  console.log(Math.round(Math.min(...sizes.slice(500)) / 2 ** 20));`;

test('a burst of work grows each half of the young generation to 4 MB, and no further', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '-e',
    BURST,
  ]);
  expect(Number(stdout)).toBe(4);
});
