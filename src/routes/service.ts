import * as service from '../controllers/service.js';
import { anyone, get } from '../web/route.js';

export const serviceRoutes = [
  get('/healthz', anyone, service.health),
  get('/assets/:name', anyone, service.asset),
];
