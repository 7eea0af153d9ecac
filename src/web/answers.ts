import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { Request, Response } from 'express';

/** A reply as it goes out. It holds nothing of its request, and so can be kept and sent again. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: Buffer | string;
  /** For the cache. */
  size: number;
  /** How hard to compress: not at all for a secret, which its length could give away, and best for what lasts. */
  effort: 'none' | 'quick' | 'best';
  compressed: { br?: Buffer; gzip?: Buffer };
}

const SMALLEST = 500;

const COMPRESSORS = {
  br: ({ body, effort }: Answer) =>
    brotliCompressSync(body, {
      params: {
        [constants.BROTLI_PARAM_QUALITY]: effort === 'best' ? 11 : 3,
        [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
      },
    }),
  gzip: ({ body, effort }: Answer) => gzipSync(body, { level: effort === 'best' ? 9 : 4 }),
};

export function createAnswer(
  status: number,
  headers: Answer['headers'],
  body: string | Buffer = '',
  effort: Answer['effort'] = 'none',
): Answer {
  if (effort !== 'none')
    headers.Vary = headers.Vary ? `${headers.Vary}, Accept-Encoding` : 'Accept-Encoding';
  return {
    status,
    headers,
    body,
    size: Math.ceil(body.length * (typeof body === 'string' ? 2.5 : 1.5)),
    effort,
    compressed: {},
  };
}

export function deliver(request: Request, response: Response, answer: Answer): void {
  const { status, headers, effort, compressed } = answer;
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.statusCode = status;
  if (request.headers['if-none-match'] && request.fresh) {
    response.status(304).end();
    return;
  }
  const mayCompress =
    effort !== 'none' && answer.body.length >= SMALLEST && request.headers['accept-encoding'];
  const encoding =
    mayCompress && (['br', 'gzip'] as const).find((name) => request.acceptsEncodings(name));
  const body = encoding ? (compressed[encoding] ??= COMPRESSORS[encoding](answer)) : answer.body;
  if (encoding) response.setHeader('Content-Encoding', encoding);
  response.setHeader('Content-Length', Buffer.byteLength(body)).end(body);
}
