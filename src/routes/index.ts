import type { Route } from '../web/route.js';
import { accountRoutes } from './accounts.js';
import { forumRoutes } from './forum.js';
import { serviceRoutes } from './service.js';

export const routes: Route[] = [...forumRoutes, ...accountRoutes, ...serviceRoutes];
