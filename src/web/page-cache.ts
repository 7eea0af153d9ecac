import { cached } from '../models/core/caching.js';
import { listVersion, threadVersion } from '../models/core/versions.js';
import { categoriesIn, type ListScope } from '../models/threads/listing.js';
import type { Context, Controller } from './context.js';
import { minuteOf } from './dates.js';
import { idOf } from './params.js';
import { prepare } from './send.js';
import { sessionOf } from './session-data.js';
import { sharedKey } from './views.js';

/** Gives the version of all that a page shows besides the site, and is asked before the page is loaded. */
export type Dependency = (context: Context) => Promise<string | number>;

/** The thread in the path. */
export const onThread: Dependency = (context) =>
  threadVersion(context.forum.db.read, idOf(context));

/** The threads of these categories, or of all that the viewer reads. Lists say how many minutes ago. */
export function onLists(scopeOf: (context: Context) => ListScope = () => ({})): Dependency {
  return async (context) => {
    const { forum, viewer } = context;
    const version = await listVersion(forum.db.read, categoriesIn(viewer, scopeOf(context)));
    return `${version} ${minuteOf(forum.now())}`;
  };
}

/** Guests all get the same answer, so it is kept whole until what it depends on changes. */
export function cachedForGuests(dependency: Dependency, controller: Controller): Controller {
  return async (context) => {
    if (sessionOf(context.request)) return controller(context);
    const key = `answer ${sharedKey(context)} ${await dependency(context)} ${context.request.originalUrl}`;
    const answer = await cached(
      context.forum,
      key,
      async () => prepare(context, await controller(context)),
      // A redirect depends on where it leads, as a merged thread's does.
      ({ status }) => status === 200,
    );
    return { kind: 'answer', answer };
  };
}
