import * as service from '../controllers/service.js';
import * as webApp from '../controllers/web-app.js';
import { LOGO_NAMES, LOGOS } from '../models/settings/logos.js';
import { anyone, get } from '../web/route.js';

const always = { sessionless: true };

export const serviceRoutes = [
  get('/healthz', anyone, service.health, always),
  get('/assets/:name', anyone, service.asset, always),
  get('/accent.css', anyone, service.accent, always),
  get('/custom.css', anyone, service.stylesheet, always),
  ...LOGO_NAMES.map((name) => get(`/${LOGOS[name].path}`, anyone, service.logo(name), always)),
  get('/manifest.webmanifest', anyone, webApp.manifest, always),
  get('/app-icons/:id', anyone, webApp.icon, always),
];
