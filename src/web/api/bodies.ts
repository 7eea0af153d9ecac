import { isUtf8 } from 'node:buffer';
import express from 'express';
import { z } from 'zod';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { BUSY, reserveRoom } from '../body-limits.js';
import { type Context, type Fields, runMiddleware } from '../context.js';
import { asRefusal } from '../errors.js';

const json = express.json({
  limit: LIMITS.formBytes,
  strict: false,
  type: () => true,
  verify(_request, _response, bytes, encoding) {
    if (encoding === 'utf-8' && !isUtf8(bytes)) throw new SyntaxError();
  },
});
const object = z.record(z.string(), z.unknown());

function unreadable(limit: number): (error: unknown) => never {
  return (error) => {
    const { status } = asRefusal(error);
    if (status === 413)
      throw new Refusal(413, say('The body may have at most {limit} bytes.', { limit }));
    if (status === 415)
      throw new Refusal(415, say('That character set or encoding is not supported.'));
    throw error instanceof SyntaxError
      ? new Refusal(400, say('The body is not valid JSON in UTF-8.'))
      : error;
  };
}

function hasTooManyValues(body: unknown): boolean {
  const values = [body];
  for (const value of values) {
    const inner = typeof value === 'object' && value ? (Object.values(value) as unknown[]) : [];
    if (values.length + inner.length > LIMITS.jsonValues) return true;
    values.push(...inner);
  }
  return false;
}

export async function readJson(context: Context): Promise<Fields> {
  const { request } = context;
  const isEmpty = !request.get('Transfer-Encoding') && !Number(request.get('Content-Length'));
  if (!isEmpty && !request.is(['json', '+json']))
    throw new Refusal(415, say('Send JSON, with Content-Type: application/json.'));
  await runMiddleware(json, context).catch(unreadable(LIMITS.formBytes));
  if (hasTooManyValues(request.body))
    throw new Refusal(
      413,
      say('The body may have at most {limit} values.', { limit: LIMITS.jsonValues }),
    );
  const body = object.safeParse(isEmpty ? {} : request.body).data;
  if (!body) throw new Refusal(400, say('The body must be a JSON object.'));
  return body;
}

/** A file is judged by its content, so any declared type will do. */
export async function readFile(context: Context, limit: number): Promise<Buffer> {
  if (context.request.is('multipart'))
    throw new Refusal(415, say('Send the file itself as the body, not a multipart form.'));
  if (!reserveRoom(context.request, context.response, limit)) throw BUSY;
  await runMiddleware(express.raw({ limit, type: () => true }), context).catch(unreadable(limit));
  return (context.request.body as Buffer | undefined) ?? Buffer.alloc(0);
}
