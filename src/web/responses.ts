import { brotliCompressSync, constants } from 'node:zlib';
import type { Request, Response } from 'express';
import { gunzip, gzip } from '../base/gzip.js';
import { found } from '../base/refusal.js';

/** A response as it goes out. It holds nothing of its request, and so can be kept and sent again. */
export interface PreparedResponse {
  status: number;
  headers: Record<string, string>;
  /** Left out when `compressed.gzip` stands for it. */
  body?: Buffer | string;
  /** How hard to compress: not at all for a secret, which its length could give away, and best for what lasts. */
  effort: 'none' | 'quick' | 'best';
  compressed: { br?: Buffer; gzip?: Buffer };
}

const SMALLEST = 500;

const brotli = (body: Buffer | string, effort: PreparedResponse['effort']): Buffer =>
  brotliCompressSync(body, {
    params: {
      // At 11, the stylesheet would hold up the first visitor for a fifth of a second.
      [constants.BROTLI_PARAM_QUALITY]: effort === 'best' ? 9 : 3,
      [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
      [constants.BROTLI_PARAM_LGWIN]: 18,
    },
  });

export function createResponse(
  status: number,
  headers: PreparedResponse['headers'],
  body: string | Buffer = '',
  effort: PreparedResponse['effort'] = 'none',
): PreparedResponse {
  if (effort !== 'none')
    headers.Vary = headers.Vary ? `${headers.Vary}, Accept-Encoding` : 'Accept-Encoding';
  return { status, headers, body, effort, compressed: {} };
}

/** The form in which a response is cached. */
export function packResponse(prepared: PreparedResponse): PreparedResponse & { size: number } {
  const { status, headers, body = '', effort, compressed } = prepared;
  const packed = (compressed.gzip ??= gzip(body));
  return { status, headers, effort, compressed: { gzip: packed }, size: packed.length + 600 };
}

function encodingFor(
  request: Request,
  { body, effort, compressed }: PreparedResponse,
): 'br' | 'gzip' | undefined {
  if (
    effort === 'none' ||
    !request.headers['accept-encoding'] ||
    (body?.length ?? SMALLEST) < SMALLEST
  )
    return undefined;
  const preferred =
    compressed.gzip && effort === 'quick' ? (['gzip', 'br'] as const) : (['br', 'gzip'] as const);
  return preferred.find((name) => request.acceptsEncodings(name));
}

function contentOf(
  { body, effort, compressed }: PreparedResponse,
  encoding?: 'br' | 'gzip',
): Buffer | string {
  const plain = () => body ?? gunzip(found(compressed.gzip));
  if (encoding === 'gzip') return (compressed.gzip ??= gzip(plain()));
  if (encoding !== 'br') return plain();
  return effort === 'best' ? (compressed.br ??= brotli(plain(), effort)) : brotli(plain(), effort);
}

/** Returns what is to follow them. */
export function setHeaders(
  request: Request,
  response: Response,
  prepared: PreparedResponse,
): Buffer | undefined {
  for (const [name, value] of Object.entries(prepared.headers)) response.setHeader(name, value);
  response.statusCode = prepared.status;
  if (request.headers['if-none-match'] && request.fresh) {
    response.status(304);
    return undefined;
  }
  const encoding = encodingFor(request, prepared);
  const content = contentOf(prepared, encoding);
  // Encoding a string once is cheaper than measuring it and then writing it.
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  if (encoding) response.setHeader('Content-Encoding', encoding);
  response.setHeader('Content-Length', bytes.length);
  return bytes;
}

export function deliver(request: Request, response: Response, prepared: PreparedResponse): void {
  response.end(setHeaders(request, response, prepared));
}
