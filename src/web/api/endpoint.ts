import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { parse } from '../../models/forms/fields.js';
import type { Forum } from '../../models/forum.js';
import type { Context } from '../context.js';
import type { Rule } from '../route.js';

export const API_ROOT = '/api/v1';

interface Description<Input, Output> {
  /** The OpenAPI operation id, which generated clients use as a name. */
  name: string;
  summary: string;
  /** The JSON body, or the query where there is none. */
  input?: z.ZodType<Input>;
  /** Only the fields that this names are sent. Without it the response is a 204. */
  response?: z.ZodType<unknown, Output>;
  /** Responds 201 with an address under this path, and takes an `Idempotency-Key`. */
  creates?: string;
  /** The body is a file of at most this many bytes. */
  upload?: number;
  /** The response is a file. */
  download?: boolean;
  /** Ignores `Authorization`, which may hold the very token that has expired. With `optionally`, the operation reads it when there is no body. */
  anonymous?: boolean | 'optionally';
}

/** What validates a request, responds to it and documents it, so that the three cannot disagree. */
export interface Operation extends Description<unknown, unknown> {
  run: (context: Context, given: unknown) => unknown;
}

export interface Endpoint extends Operation {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  path: string;
  rule: Rule;
}

export function operation<Input = undefined, Output = unknown>(
  description: Description<Input, Output>,
  run: (context: Context, input: Input) => NoInfer<Output> | Promise<NoInfer<Output>>,
): Operation {
  const { input } = description;
  return {
    ...description,
    run: (context, given) => run(context, (input && parse(input, given)) as Input),
  };
}

/** An action on the thing in the path that takes nothing else and responds 204. */
export function act(
  name: string,
  summary: string,
  model: (forum: Forum, viewer: Viewer, id: number) => Promise<unknown>,
): Operation {
  return operation({ name, summary }, (context) =>
    model(context.forum, context.viewer, context.pathId()),
  );
}

export function endpoint(
  method: Endpoint['method'],
  path: string,
  rule: Rule,
  operation: Operation,
): Endpoint {
  return { method, path, rule, ...operation };
}

export function takesJson({ method, input, upload }: Endpoint): boolean {
  return input !== undefined && !upload && method !== 'get' && method !== 'delete';
}
