import { ServerResponse, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';

/**
 * A cache would hand a stored cookie to its next visitor, so a response that sets one is made private.
 * express-session adds its cookie in a hook of each response, which runs before this. Each server has a class of its own.
 */
export function responseClass(): typeof ServerResponse {
  return class<Request extends IncomingMessage> extends ServerResponse<Request> {
    override writeHead(status: number, ...rest: unknown[]): this {
      if (this.hasHeader('Set-Cookie') && this.getHeader('Cache-Control') !== 'no-store')
        this.setHeader('Cache-Control', 'private, no-cache');
      return super.writeHead(status, ...(rest as [OutgoingHttpHeaders]));
    }
  };
}
