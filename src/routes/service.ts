import * as service from '../controllers/service.js';
import * as webApp from '../controllers/web-app.js';
import { anyone, get } from '../web/route.js';

const always = { sessionless: true };

export const serviceRoutes = [
  get('/healthz', anyone, service.health, always),
  get('/assets/:name', anyone, service.asset, always),
  get('/accent.css', anyone, service.accent, always),
  get('/logo', anyone, service.logo, always),
  get('/manifest.webmanifest', anyone, webApp.manifest, always),
  get('/app-icons/:id', anyone, webApp.icon, always),
];
