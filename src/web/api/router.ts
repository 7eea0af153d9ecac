import cors from 'cors';
import { Router, type RequestHandler } from 'express';
import { z } from 'zod';
import { denied, type Account, type Viewer } from '../../access/viewer.js';
import { digest } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import { publicUrl, type Forum } from '../../models/forum.js';
import { viewerFor } from '../../models/members/viewers.js';
import { currentSite } from '../../models/site/site.js';
import { contextOf, type Context, type Fields } from '../context.js';
import type { FileResult } from '../results.js';
import { send } from '../send.js';
import { readFile, readJson } from './bodies.js';
import { API_ROOT, takesJson, type Endpoint } from './endpoint.js';
import { problems } from './problems.js';

/** Whom a request's `Authorization` header stands for. */
export interface Caller {
  account: Account;
  canWrite: boolean;
  /** Set for an access token. */
  deviceId?: number;
}

type Authenticate = (context: Context) => Promise<Caller | undefined>;

const A_KEY = 'Use 1 to 255 printable ASCII characters.';
const keyHeader = z.object({
  'Idempotency-Key': z
    .string()
    .regex(/^[ -~]{1,255}$/, A_KEY)
    .optional(),
});

function authorise({ rule, method }: Endpoint, context: Context, caller?: Caller): Viewer {
  const viewer = caller
    ? {
        ...viewerFor(
          context.site,
          caller.account,
          context.viewer.address,
          context.request.acceptsLanguages(),
          context.forum.now(),
        ),
        deviceId: caller.deviceId,
      }
    : context.viewer;
  Object.assign(context.response.locals, { t: viewer.t, memberId: viewer.member?.id });
  if (!rule(viewer, context.site))
    throw caller ? denied(viewer) : new Refusal(401, say('This needs a token or a login.'));
  if (method !== 'get' && caller?.canWrite === false)
    throw new Refusal(403, say('This token can only read.'), { code: 'read_only_token' });
  return viewer;
}

function idempotencyOf({ request, body, upload }: Context): Viewer['idempotency'] {
  const key = parse(keyHeader, { 'Idempotency-Key': request.get('Idempotency-Key') })[
    'Idempotency-Key'
  ];
  const content = upload
    ? digest(upload)
    : Object.entries(body).sort(([a], [b]) => (a < b ? -1 : 1));
  return key === undefined
    ? undefined
    : { key, request: digest(JSON.stringify([request.url, content])) };
}

/** Unknown fields are ignored, so a mistyped name would otherwise pass for a success. */
function refuseEmptyPatch({ input }: Endpoint, body: Fields): void {
  const names = input instanceof z.ZodObject ? Object.keys(input.shape) : [];
  if (!names.some((name) => name in body))
    throw new Refusal(422, say('Send at least one of: {names}.', { names: names.join(', ') }));
}

async function respond(endpoint: Endpoint, context: Context): Promise<void> {
  const { forum, response } = context;
  if (takesJson(endpoint)) context.body = await readJson(context);
  if (endpoint.method === 'patch') refuseEmptyPatch(endpoint, context.body);
  if (endpoint.upload) context.upload = await readFile(context, endpoint.upload);
  if (endpoint.creates) context.viewer.idempotency = idempotencyOf(context);
  const result = await endpoint.run(context, takesJson(endpoint) ? context.body : context.query);
  if (endpoint.download) return send(context, result as FileResult);
  if (!endpoint.response) {
    response.status(204).end();
    return;
  }
  const fields = endpoint.response.parse(result) as Fields;
  if (endpoint.creates)
    response
      .status(201)
      .location(publicUrl(forum, `${API_ROOT}${endpoint.creates}/${String(fields.id)}`));
  response.json(fields);
}

const withoutCookies: RequestHandler = (request, response, next) => {
  delete request.headers.cookie;
  response.set('Cache-Control', 'no-store');
  next();
};

const noSuchEndpoint: RequestHandler = () => {
  throw new Refusal(404, say('The API has no such address. /api/v1/openapi.json lists them all.'));
};

/** Everything under `/api`. It reads no cookie, and so needs no CSRF token. */
export function apiRouter(
  forum: Forum,
  endpoints: Endpoint[],
  middleware: RequestHandler[],
  authenticate: Authenticate,
): Router {
  const router = Router();
  const crossOrigin = cors({
    origin: forum.config.corsOrigins,
    allowedHeaders: ['Authorization', 'Content-Type', 'Idempotency-Key'],
    exposedHeaders: ['Location', 'Retry-After', 'WWW-Authenticate', 'X-Request-Id'],
    maxAge: 600,
  });
  router.use(withoutCookies, crossOrigin, middleware);
  for (const endpoint of endpoints) {
    router[endpoint.method](`/v1${endpoint.path}`, async (request, response) => {
      const context = contextOf(forum, await currentSite(forum), request, response);
      response.locals.t = context.viewer.t;
      context.viewer = authorise(
        endpoint,
        context,
        endpoint.anonymous ? undefined : await authenticate(context),
      );
      await respond(endpoint, context);
    });
  }
  for (const path of new Set(endpoints.map(({ path }) => path))) {
    const methods = endpoints.filter((each) => each.path === path).map(({ method }) => method);
    router.all(`/v1${path}`, (_request, response) => {
      response.set('Allow', methods.join(', ').toUpperCase());
      throw new Refusal(405, say('This address does not take that method.'));
    });
  }
  return router.use(noSuchEndpoint, problems);
}
