import { ServerResponse } from 'node:http';
import type { Express, Response } from 'express';

/**
 * A cache would hand a stored cookie to its next visitor, so a response that sets one is made
 * private. This is done on the prototype because express-session adds its cookie in a hook of each
 * response, which runs first.
 */
export function keepCookiesOutOfCaches(app: Express): void {
  function writeHead(this: Response, ...head: Parameters<Response['writeHead']>): Response {
    if (this.hasHeader('Set-Cookie') && this.getHeader('Cache-Control') !== 'no-store')
      this.setHeader('Cache-Control', 'private, no-cache');
    ServerResponse.prototype.writeHead.apply(this, head);
    return this;
  }
  Object.assign(app.response, { writeHead });
}
