// Each hook has a loop of its own, so a receiver that hangs holds up no other.

import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../base/time.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { runInBackground } from '../models/background.js';
import type { Forum } from '../models/forum.js';
import { claimDelivery, hooksWithWork, recordAttempt } from '../models/webhooks/deliveries.js';

/** Calls go out in order, but the next does not wait longer than this for a slow one. */
const LONGEST_TURN = SECOND;

/** Works until told to stop, and then lets the calls that are under way finish. */
export async function runWebhookDelivery(forum: Forum, signal: AbortSignal): Promise<void> {
  const underWay = new Set<Promise<unknown>>();
  const busyHooks = new Set<number>();

  function track(work: Promise<unknown>): Promise<unknown> {
    const tracked: Promise<unknown> = work
      .catch((error: unknown) => forum.log.error({ err: error }, 'background work failed'))
      .finally(() => underWay.delete(tracked));
    underWay.add(tracked);
    return tracked;
  }

  async function drain(webhookId: number): Promise<void> {
    // On first use, since it brings the API's code along.
    const { call } = await import('./calling.js');
    while (!signal.aborted) {
      const delivery = await claimDelivery(forum, webhookId);
      if (!delivery) return;
      const attempt = track(
        call(forum, delivery).then((result) => recordAttempt(forum, delivery, result)),
      );
      await Promise.race([attempt, sleep(LONGEST_TURN, undefined, { ref: false })]);
      await yieldToEventLoop();
    }
  }

  await runInBackground(forum, signal, async () => {
    for (const id of await hooksWithWork(forum)) {
      if (busyHooks.has(id)) continue;
      busyHooks.add(id);
      void track(drain(id).finally(() => busyHooks.delete(id)));
    }
    return false;
  });
  while (underWay.size > 0) await Promise.all(underWay);
}
