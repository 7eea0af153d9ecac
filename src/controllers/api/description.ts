import { z } from 'zod';
import { cached } from '../../base/cache.js';
import { type Endpoint, operation, type Operation } from '../../web/api/endpoint.js';
import { openApiDocument } from '../../web/api/openapi.js';

/** The table is asked for late, since this operation is part of it. */
export function describing(endpoints: () => Endpoint[]): Operation {
  return operation(
    {
      name: 'getOpenApi',
      summary: 'This document',
      response: z.record(z.string(), z.unknown()),
      anonymous: true,
    },
    ({ forum }) => cached(forum.cache, 'openapi', 1, () => openApiDocument(forum, endpoints())),
  );
}
