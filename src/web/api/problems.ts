import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Request } from 'express';
import { z } from 'zod';
import { inEnglish, type Translator } from '../../base/message.js';
import { asRefusal } from '../errors.js';

/** The code of a refusal that has none of its own. */
const CODES: Record<number, string> = {
  401: 'login_required',
  403: 'forbidden',
  404: 'not_found',
  405: 'method_not_allowed',
  409: 'conflict',
  413: 'too_large',
  415: 'unsupported_media_type',
  422: 'invalid',
  429: 'too_many_requests',
  503: 'unavailable',
};

export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe('Stable, unlike the words.'),
    errors: z.record(z.string(), z.string()).optional().describe('A message for each wrong field.'),
    requestId: z.string(),
  })
  .meta({ id: 'Problem' });

/** A browser that is offered Basic opens a password dialog, and then sends the password unasked. */
function challenges(request: Request, code: string): string[] {
  const bearer = `Bearer realm="Stoa"${code.startsWith('token_') ? ', error="invalid_token"' : ''}`;
  return request.get('Sec-Fetch-Site') ? [bearer] : [bearer, 'Basic realm="Stoa", charset="UTF-8"'];
}

/** Every error as RFC 9457 problem details. */
export const problems: ErrorRequestHandler = (error: unknown, request, response, next) => {
  const { status, reason, details } = (response.locals.refusal = asRefusal(error));
  if (status >= 500 && details.code !== 'overloaded') response.locals.error = error;
  if (response.headersSent) {
    next(error);
    return;
  }
  const words = (response.locals.t as Translator | undefined) ?? inEnglish;
  const code = details.code ?? CODES[status] ?? (status < 500 ? 'bad_request' : 'server_error');
  const errors = Object.entries(details.fields ?? {}).map(
    ([name, cause]) => [name, words(cause)] as const,
  );
  if (status === 401) response.set('WWW-Authenticate', challenges(request, code));
  if (details.retryAfterSeconds) response.set('Retry-After', String(details.retryAfterSeconds));
  response
    .status(status)
    .type('application/problem+json')
    .json({
      type: 'about:blank',
      title: STATUS_CODES[status] ?? '',
      status,
      detail: errors.map((pair) => pair.join(': ')).join(' ') || words(reason),
      code,
      errors: details.fields && Object.fromEntries(errors),
      requestId: response.get('X-Request-Id') ?? '',
    } satisfies z.infer<typeof problem>);
};
