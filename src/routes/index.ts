import * as oldLinks from '../controllers/old-links.js';
import { anyone, get, type Route } from '../web/route.js';
import { accountRoutes } from './accounts.js';
import { adminRoutes } from './admin.js';
import { forumRoutes } from './forum.js';
import { moderationRoutes } from './moderation.js';
import { personalRoutes } from './personal.js';
import { preferenceRoutes } from './preferences.js';
import { serviceRoutes } from './service.js';

export const routes: Route[] = [
  ...forumRoutes,
  ...serviceRoutes,
  ...personalRoutes,
  ...accountRoutes,
  ...preferenceRoutes,
  ...moderationRoutes,
  ...adminRoutes,
  get('/*rest', anyone, oldLinks.follow),
];
