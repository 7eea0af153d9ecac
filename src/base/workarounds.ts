// Every place where Stoa goes past a public interface. One stays only while taking it out costs over a tenth
// of CPU or memory on the benchmark's mix, which each says. The test beside it fails if the library changes.

import { IncomingMessage, type ServerResponse } from 'node:http';
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import type { Express } from 'express';
import type pg from 'pg';

/**
 * Where memory is to spare, V8 lets its heap grow to four times what is in use: 87% more memory.
 * It lets each half of the young generation grow to 16 MB: 17% more memory, and 36% more CPU.
 */
export function limitHeap(): void {
  setFlagsFromString('--heap-growing-percent=22 --semi-space-growth-factor=1');
}

const ENOUGH_BYTES = 3 * 2 ** 20;

/** What one half can hold. Its `space_size` would halve whenever V8 lets go of the other. */
function youngCapacity(): number {
  const space = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  return space ? space.space_used_size + space.space_available_size : Infinity;
}

/**
 * V8 takes no size for the young generation once it runs, and at its first size requests in flight are promoted.
 * So it may double until it is enough. A burst can double it twice between two ticks of a timer.
 */
export function growYoungGeneration(): void {
  new PerformanceObserver(() =>
    setFlagsFromString(`--semi-space-growth-factor=${youngCapacity() < ENOUGH_BYTES ? 2 : 1}`),
  ).observe({ type: 'gc' });
}

/** Express gives each request and response a new prototype, which slows all that touches them: 47% more CPU. These are born with it. */
export function bornForExpress<Response extends typeof ServerResponse<IncomingMessage>>(
  app: Express,
  Response: Response,
): { IncomingMessage: typeof IncomingMessage; ServerResponse: Response } {
  class Request extends IncomingMessage {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express['response'];
  return { IncomingMessage: Request, ServerResponse: Response };
}

/** A pooler makes up the process id that it tells its client. Without knowing, no statement could be prepared: 82% more CPU. */
export async function isPooled(db: pg.Client): Promise<boolean> {
  const { rows } = await db.query<{ id: number }>('SELECT pg_backend_pid() AS "id"');
  return rows[0]?.id !== (db as unknown as { processID: number }).processID;
}
