// Limits on a body that is still arriving.

import type { Request, RequestHandler, Response } from 'express';
import { say } from '../base/message.js';
import { Refusal } from '../base/refusal.js';
import { LIMITS } from '../config/limits.js';
import type { Forum } from '../models/forum.js';

/** Node's own time limit is for a whole request, and must leave room for a large file on a slow line. */
export function dropStalled({ timeoutMs }: Forum): RequestHandler {
  return (request, response, next) => {
    const drop = () => {
      if (request.complete) return;
      if (!response.headersSent)
        request.socket.write('HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n');
      request.socket.destroySoon();
    };
    // Until we start to read, as when the database keeps us waiting, the silence is not the sender's.
    if (request.method !== 'GET')
      request.once('resume', () => response.setTimeout(3 * timeoutMs, drop));
    next();
  };
}

export const BUSY = new Refusal(
  429,
  say('Many files are being sent just now. Try again in a minute.'),
  { retryAfterSeconds: 60 },
);

let reserved = 0;

/** Files are held in memory, so only so many may be on their way at once. Returns whether there is room. */
export function reserveRoom(request: Request, response: Response, most: number): boolean {
  const bytes = Math.min(most, Number(request.get('Content-Length') ?? most));
  if (bytes <= LIMITS.formBytes) return true;
  if (reserved + bytes > LIMITS.uploadingBytes) return false;
  reserved += bytes;
  response.once('close', () => (reserved -= bytes));
  return true;
}
