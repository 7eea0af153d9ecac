import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { LockTimeout } from './outages.js';

/** For between the steps of long work. On SQLite, another process tries for the lock only every few milliseconds. */
export const letOthersWrite = (): Promise<void> => sleep(12);

/** A request takes several turns of the event loop. Without a rest, each could have a long write in it. */
const [LONG_MS, REST_MS] = [20, 5];

export interface WriteQueue {
  /** Gives up if its turn has not come in time. What is left of the time is for other processes to let go. */
  inTime<T>(work: (deadline: number) => Promise<T>): Promise<T>;
  inTurn<T>(work: () => T | Promise<T>): Promise<T>;
}

/** A process's writes take turns on one connection. */
export function writeQueue(timeoutMs: number): WriteQueue {
  const inTurn = pLimit(1);
  return {
    inTurn,
    inTime: (work) =>
      new Promise((resolve, reject) => {
        const deadline = Date.now() + timeoutMs;
        let isLate = false;
        const timer = setTimeout(() => {
          isLate = true;
          reject(new LockTimeout());
        }, timeoutMs);
        void inTurn(async () => {
          clearTimeout(timer);
          if (isLate) return;
          const start = performance.now();
          await work(deadline).then(resolve, reject);
          if (performance.now() - start > LONG_MS) await sleep(REST_MS);
        });
      }),
  };
}
