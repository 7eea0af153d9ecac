import { z } from 'zod';
import { id } from '../../models/forms/fields.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import { viewerFor } from '../../models/members/viewers.js';
import { BLANK_SITE } from '../../models/site/site.js';
import type { Fields } from '../context.js';
import { API_ROOT, takesJson, type Endpoint } from './endpoint.js';
import { problem } from './problems.js';

type Schema = z.core.JSONSchema.BaseSchema;
type Convert = (schema: z.ZodType) => Schema;

const PATH_PARAMETER = /:(\w+)/g;
const FILE = { schema: { type: 'string', format: 'binary' } };

/** Named schemas are collected in `components`, and referred to there. */
function converter(components: Record<string, unknown>): Convert {
  return (schema) => {
    const json = z.toJSONSchema(z.object({ schema }), { io: 'input', unrepresentable: 'any' });
    const { $defs, properties } = JSON.parse(
      JSON.stringify(json).replaceAll('"#/$defs/', '"#/components/schemas/'),
    ) as { $defs?: object; properties: { schema: Schema } };
    Object.assign(components, $defs);
    return properties.schema;
  };
}

function parametersOf(endpoint: Endpoint, convert: Convert): object[] {
  const query = endpoint.input && !takesJson(endpoint) ? convert(endpoint.input) : {};
  return [
    ...[...endpoint.path.matchAll(PATH_PARAMETER)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: /^id$|Id$/.test(name ?? '') ? convert(id()) : { type: 'string' },
    })),
    ...Object.entries(query.properties ?? {}).map(([name, schema]) => ({
      name,
      in: 'query',
      required: query.required?.includes(name),
      schema,
    })),
    ...(endpoint.creates
      ? [{ name: 'Idempotency-Key', in: 'header', schema: { type: 'string', maxLength: 255 } }]
      : []),
  ];
}

function bodyOf(endpoint: Endpoint, convert: Convert): object | undefined {
  if (endpoint.upload)
    return {
      required: true,
      content: { 'application/octet-stream': FILE },
    };
  if (!endpoint.input || !takesJson(endpoint)) return undefined;
  return {
    required: endpoint.anonymous !== 'optionally',
    content: { 'application/json': { schema: convert(endpoint.input) } },
  };
}

function responsesOf({ response, creates, download }: Endpoint, convert: Convert): object {
  const success = response
    ? {
        [creates ? 201 : 200]: {
          description: creates ? 'Created' : 'OK',
          content: { 'application/json': { schema: convert(response) } },
        },
      }
    : download
      ? { 200: { description: 'OK', content: { '*/*': FILE } } }
      : { 204: { description: 'Done' } };
  return { ...success, default: { $ref: '#/components/responses/Problem' } };
}

function securityOf({ anonymous, rule }: Endpoint): object[] {
  if (anonymous === true) return [];
  const isOpen = rule(viewerFor(BLANK_SITE, null, ''), BLANK_SITE);
  return [{ bearer: [] }, { basic: [] }, ...(isOpen ? [{}] : [])];
}

export function openApiDocument(forum: Forum, endpoints: Endpoint[]): Fields {
  const schemas = {};
  const convert = converter(schemas);
  const paths: Record<string, Fields> = {};
  for (const endpoint of endpoints) {
    (paths[endpoint.path.replace(PATH_PARAMETER, '{$1}')] ??= {})[endpoint.method] = {
      operationId: endpoint.name,
      summary: endpoint.summary,
      security: securityOf(endpoint),
      parameters: parametersOf(endpoint, convert),
      requestBody: bodyOf(endpoint, convert),
      responses: responsesOf(endpoint, convert),
    };
  }
  const refused = {
    description: 'Refused',
    content: { 'application/problem+json': { schema: convert(problem) } },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Stoa', version: '1' },
    servers: [{ url: publicUrl(forum, API_ROOT) }],
    paths,
    components: {
      schemas,
      responses: { Problem: refused },
      securitySchemes: {
        bearer: {
          type: 'http',
          scheme: 'bearer',
          description: 'An access token from /login, or a personal token.',
        },
        basic: { type: 'http', scheme: 'basic' },
      },
    },
  };
}
