import { pipeline, type Readable } from 'node:stream';
import { MINUTE } from '../base/time.js';
import type { Context } from './context.js';

/** A slow reader can take minutes to drain what the system has buffered for it. */
const STALLED = 10 * MINUTE;

/** Sends a stream as fast as its reader takes it, and not at all to one who has it or wants only its headers. */
export function sendStream(
  { forum, request, response }: Context,
  headers: Record<string, string>,
  content: Readable,
  size?: number,
): void {
  response.set(headers);
  const isKnown = request.fresh;
  if (!isKnown && size !== undefined) response.set('Content-Length', String(size));
  if (isKnown || request.method === 'HEAD') {
    content.destroy();
    response.status(isKnown ? 304 : 200).end();
    return;
  }
  response.setTimeout(STALLED, () => response.destroy());
  pipeline(content, response, (error) => {
    if (error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE')
      forum.log.warn({ err: error }, 'a download was cut short');
  });
}
