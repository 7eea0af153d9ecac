import type { RequestHandler } from 'express';
import type { Database } from '../db/database.js';

/** A read that takes longer, such as a search or a download, holds up no other. */
const LONGEST_TURN_MS = 10;

/**
 * On PostgreSQL a write is a dozen round trips under the forum's lock, and each would wait its turn behind every
 * page that is being made. So while the forum is being written to, reads start one at a time.
 */
export function writesFirst(db: Database): RequestHandler {
  /** Each starts a read, and says whether the rest must wait for it. */
  const waiting: (() => boolean)[] = [];
  let isTaken = false;

  function startNext(): void {
    isTaken = false;
    while (waiting.length > 0) if (waiting.shift()?.()) break;
  }

  return (request, response, next) => {
    if (request.method !== 'GET') {
      next();
      return;
    }
    waiting.push(() => {
      if (db.isBusyWriting() && !response.closed) {
        isTaken = true;
        const end = () => {
          clearTimeout(timer);
          response.off('close', end);
          // After the write has had the chance of a step.
          setImmediate(startNext);
        };
        const timer = setTimeout(end, LONGEST_TURN_MS);
        response.on('close', end);
      }
      next();
      return isTaken;
    });
    if (!isTaken) startNext();
  };
}
