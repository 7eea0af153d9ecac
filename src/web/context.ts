import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Account, Viewer } from '../access/viewer.js';
import { found } from '../base/refusal.js';
import type { Draft } from '../models/drafts/reading.js';
import type { DraftPage } from '../models/drafts/storing.js';
import { id } from '../models/forms/fields.js';
import type { Forum } from '../models/forum.js';
import { viewerFor } from '../models/members/viewers.js';
import type { Site } from '../models/site/site.js';
import type { ControllerResult } from './results.js';
import { sessionOf } from './session-data.js';

export type Fields = Record<string, unknown>;

/** What a controller is given. */
export interface Context {
  forum: Forum;
  site: Site;
  viewer: Viewer;
  /** The id in the path, without any slug. One that cannot exist is a 404 like any other. */
  pathId: (name?: string) => number;
  pageNumber: number;
  params: Fields;
  query: Fields;
  body: Fields;
  /** The page's address, if that is not the one which was asked for. */
  here?: string;
  /** The uploaded file, on a route that takes one. */
  upload?: Buffer;
  /** The same, on a route that takes several. Of one that is too large, `bytes` holds only the start. */
  files: { field: string; name: string; size: number; bytes: Buffer }[];
  /** In an edit, the fields that hold what is stored. */
  unchanged?: Set<string>;
  /** The router wants only the page's forms, so anything else that is costly can be left out. */
  isForFormsOnly?: boolean;
  /** Match the actions of the page's forms that edit something. */
  editForms?: RegExp[];
  /** What the page's form is filled with, and where it keeps its drafts if that is not the page's own path. */
  draft?: Draft;
  draftPath?: string;
  /** One for all of the page's forms. */
  csrfToken?: string;
  /** The draft that the form which was sent may write, by its signed ticket. */
  ticket?: DraftPage;
  /** For sessions and Passport. Controllers respond by returning a result. */
  request: Request;
  response: Response;
}

export type Controller = (context: Context) => ControllerResult | Promise<ControllerResult>;

const sluggedId = z.preprocess((text) => String(text).replace(/-.*/s, ''), id());
const pageNumber = id().catch(1);

export function contextOf(forum: Forum, site: Site, request: Request, response: Response): Context {
  const { params, query } = request;
  const member = (request.user as Account | undefined) ?? null;
  const files = (Array.isArray(request.files) ? request.files : []).map(
    ({ fieldname, originalname, size, buffer }) => ({
      field: fieldname,
      name: originalname,
      size,
      bytes: buffer,
    }),
  );
  response.locals.memberId ??= member?.id;
  const freshUntil = member && sessionOf(request)?.login?.freshUntil;
  return {
    forum,
    site,
    viewer: Object.assign(
      viewerFor(site, member, request.ip ?? '', request.acceptsLanguages(), forum.now()),
      {
        sessionId: request.sessionID,
        invitation: sessionOf(request)?.invitation,
        isFresh: (freshUntil ?? 0) > forum.now().getTime(),
      },
    ),
    pathId: (name = 'id') => found(sluggedId.safeParse(params[name]).data),
    pageNumber: query.page === undefined ? 1 : pageNumber.parse(query.page),
    params,
    query,
    body: (request.body as Fields | undefined) ?? {},
    upload: files[0]?.bytes,
    files,
    request,
    response,
  };
}

type Middleware = (
  request: Request,
  response: Response,
  next: (error?: unknown) => void,
) => unknown;

/** Runs Express middleware as one step of an async function. */
export function runMiddleware(
  middleware: Middleware,
  { request, response }: Pick<Context, 'request' | 'response'>,
): Promise<void> {
  return new Promise((resolve, reject) => {
    middleware(request, response, (error) => (error instanceof Error ? reject(error) : resolve()));
  });
}
