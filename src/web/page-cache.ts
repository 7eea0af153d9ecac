import { makeOnce } from '../base/cache.js';
import { categoriesIn, type ListScope } from '../models/threads/listing.js';
import { listVersion, threadVersion } from '../models/versions.js';
import type { Context, Controller } from './context.js';
import { minuteOf } from './dates.js';
import { givenIn, withQuery, type Query } from './paths.js';
import { packResponse, type PreparedResponse } from './responses.js';
import type { PageResult } from './results.js';
import { prepare } from './send.js';
import { sessionOf } from './session-data.js';
import { localeKey } from './views.js';

/** Gives the version of all that a page shows besides the site, and is asked before the page is loaded. */
export type Dependency = (context: Context) => Promise<string | number>;

/** The thread in the path. */
export const onThread: Dependency = (context) =>
  threadVersion(context.forum.db.read, context.pathId());

/** The threads of these categories, or of all that the viewer reads. Lists say how many minutes ago. */
export function onLists(scopeOf: (context: Context) => ListScope = () => ({})): Dependency {
  return async (context) => {
    const { forum, viewer } = context;
    const version = await listVersion(forum.db.read, categoriesIn(viewer, scopeOf(context)));
    return `${version} ${minuteOf(forum.now())}`;
  };
}

type Kept = PreparedResponse & Pick<PageResult, 'checks'>;

async function passes(checks: Kept['checks'] = []): Promise<boolean> {
  for (const check of checks) if (!(await check())) return false;
  return true;
}

/** Gives the parameters that choose what a page shows, each in its one form. */
export type Address = (context: Context) => Query;

export const byPathAlone: Address = () => ({});

export const byPage: Address = ({ pageNumber }) => ({
  page: pageNumber > 1 ? pageNumber : undefined,
});

/** The page then sees nothing else of the query, so `?fbclid=…` gives the same page as no query. */
function keepOnly(context: Context, query: Query): string {
  context.query = Object.fromEntries(givenIn(query));
  context.pageNumber = Number(query.page ?? 1);
  return (context.here = withQuery(context.request.path, query, context.pageNumber));
}

/** Guests all get the same response, so it is kept whole until what it depends on changes. */
export function cachedForGuests(
  dependency: Dependency,
  address: Address,
  controller: Controller,
): Controller {
  return async (context) => {
    if (sessionOf(context.request)) return controller(context);
    const key = `response ${localeKey(context)} ${keepOnly(context, address(context))}`;
    const version = `${context.site.version ?? ''} ${await dependency(context)}`;
    const { cache } = context.forum;
    async function find(): Promise<PreparedResponse | undefined> {
      const known = cache.get(key, version) as Kept | undefined;
      return known && (await passes(known.checks)) ? known : undefined;
    }
    async function make(): Promise<PreparedResponse> {
      const result = await controller(context);
      const prepared = await prepare(context, result);
      const checks = result.kind === 'page' ? result.checks : undefined;
      const isForPerson = context.response.locals.isPerson === true;
      // A redirect depends on where it leads, as a merged thread's does.
      if (prepared.status === 200)
        cache.set(key, version, { checks, ...packResponse(prepared) }, isForPerson);
      return prepared;
    }
    return {
      kind: 'prepared',
      prepared: (await find()) ?? (await makeOnce(cache, key, find, make)),
    };
  };
}
