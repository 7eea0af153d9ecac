import {
  IncomingMessage,
  ServerResponse,
  type OutgoingHttpHeaders,
  type ServerOptions,
} from 'node:http';
import type { Express } from 'express';

/** Express gives each request and response a new prototype, which slows all that touches them. These are born with it. */
export function httpClassesOf(app: Express): ServerOptions {
  class Request extends IncomingMessage {}
  class Response<Incoming extends IncomingMessage> extends ServerResponse<Incoming> {
    /**
     * A cache would hand a stored cookie to its next visitor, so a response that sets one is made private.
     * express-session adds its cookie in a hook of each response, which runs before this.
     */
    override writeHead(status: number, ...rest: unknown[]): this {
      if (this.hasHeader('Set-Cookie') && this.getHeader('Cache-Control') !== 'no-store')
        this.setHeader('Cache-Control', 'private, no-cache');
      return super.writeHead(status, ...(rest as [OutgoingHttpHeaders]));
    }
  }
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express['response'];
  return { IncomingMessage: Request, ServerResponse: Response };
}
