import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import express from 'express';
import { expect, inject, onTestFinished, test } from 'vitest';
import { bornForExpress, isPooled } from '../../src/base/workarounds.js';
import { withClient } from '../../src/db/postgresql-client.js';
import { responseClass } from '../../src/web/cacheable.js';
import { onPostgres } from '../support/environment.js';

/** Keeps about 160 MB, a little in each turn of the event loop, as a cache that is filling does. */
const BURST = `
  import { setImmediate, setTimeout } from 'node:timers/promises';
  import { getHeapSpaceStatistics } from 'node:v8';
  const { limitHeap, growYoungGeneration } = await import('./dist/base/workarounds.js');
  limitHeap();
  growYoungGeneration();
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

/** Keeps 40 MB, and makes garbage that lives long enough to be promoted. Prints the heap's peak, in MB. */
const churn = (isLimited) => `
  import { getHeapStatistics } from 'node:v8';
  if (${isLimited}) (await import('./dist/base/workarounds.js')).limitHeap();
  const kept = [];
  let peak = 0;
  for (let n = 0; n < 6000; n++) {
    kept[n % 500] = new Array(10_000).fill(0);
    if (n > 3000) peak = Math.max(peak, getHeapStatistics().used_heap_size);
  }
  console.log(peak / 2 ** 20);`;

async function printedBy(script) {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '-e',
    script,
  ]);
  // V8 complains there of a flag that it no longer knows.
  expect(stderr).toBe('');
  return Number(stdout);
}

test('a burst of work grows each half of the young generation to 4 MB, and no further', async () => {
  expect(await printedBy(BURST)).toBe(4);
});

test('the heap stays smaller than V8 would let it grow', async () => {
  expect(await printedBy(churn(true))).toBeLessThan(0.8 * (await printedBy(churn(false))));
});

test('Express leaves a request and its response the prototypes that they were born with', async () => {
  const app = express();
  const classes = bornForExpress(app, responseClass());
  app.get('/', (request, response) =>
    response.json([
      request.query.q,
      Object.getPrototypeOf(request) === classes.IncomingMessage.prototype,
      Object.getPrototypeOf(response) === classes.ServerResponse.prototype,
    ]),
  );
  const server = createServer(classes, app).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  expect(await (await fetch(`http://127.0.0.1:${server.address().port}/?q=1`)).json()).toEqual([
    '1',
    true,
    true,
  ]);
});

test.runIf(onPostgres)('pg still keeps the process id that the server gave it', async () => {
  expect(await withClient({ connectionString: inject('postgres') }, isPooled)).toBe(false);
});
