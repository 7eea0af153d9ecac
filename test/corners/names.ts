// The routes and API operations, from their tables.

import { endpoints } from '../../src/routes/api.js';
import { routes } from '../../src/routes/index.js';
import { API_ROOT } from '../../src/web/api/endpoint.js';

/** `plain` is its name without the API's root, as the tests of access have it. */
const named = (root) => (route) => ({
  route,
  root,
  name: `${route.method.toUpperCase()} ${root}${route.path}`,
  plain: `${route.method.toUpperCase()} ${route.path}`,
});

export const PAGES = routes.map(named(''));
export const OPERATIONS = endpoints.map(named(API_ROOT));

/** The value of the first pattern that matches. */
export const lookUp = (table, name) =>
  Object.entries(table).find(([pattern]) => new RegExp(pattern).test(name))?.[1];

/** A pattern that a renamed route has left behind would let an easy record stand in for the worst. */
export function demandMatches(table, all) {
  for (const pattern of Object.keys(table))
    if (!all.some(({ name }) => new RegExp(pattern).test(name)))
      throw new Error(`No route matches ${pattern}`);
}
