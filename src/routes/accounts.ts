import { LINK_PATH } from '../auth/linking.js';
import { SAML_PATHS } from '../auth/providers/protocol.js';
import * as codes from '../controllers/accounts/codes.js';
import * as confirmations from '../controllers/accounts/confirmations.js';
import * as links from '../controllers/accounts/links.js';
import * as logins from '../controllers/accounts/logins.js';
import * as registrations from '../controllers/accounts/registrations.js';
import * as resets from '../controllers/accounts/resets.js';
import * as saml from '../controllers/accounts/saml.js';
import * as setup from '../controllers/accounts/setup.js';
import * as sso from '../controllers/accounts/sso.js';
import { anyone, get, members, post } from '../web/route.js';

const guestForm = { guestForm: true };
const fromLogin = { form: '/login' };

export const accountRoutes = [
  get('/setup', anyone, setup.show, guestForm),
  post('/setup', anyone, setup.create),
  get('/register', anyone, registrations.show, guestForm),
  post('/register', anyone, registrations.create),
  get('/register/confirmation', anyone, registrations.showPending, guestForm),
  post('/register/confirmation', anyone, registrations.resend),
  get('/confirm', anyone, confirmations.show, guestForm),
  post('/confirm', anyone, confirmations.create),

  get('/login', anyone, logins.show, guestForm),
  post('/login', anyone, logins.create),
  get('/captcha', anyone, logins.captcha),
  post('/login/passkey', anyone, logins.createByPasskey, fromLogin),
  get('/login/code', anyone, codes.compose, guestForm),
  post('/login/code', anyone, codes.request),
  get('/login/code/entry', anyone, codes.ask, guestForm),
  post('/login/code/entry', anyone, codes.check),
  post('/login/sso', anyone, sso.beginLogin, fromLogin),
  get('/login/sso/callback', anyone, sso.callback, { ...guestForm, ...fromLogin }),
  get('/login/sso/:provider/callback', anyone, sso.callback, { ...guestForm, ...fromLogin }),
  get(SAML_PATHS.metadata, anyone, saml.metadata, { sessionless: true }),
  post(SAML_PATHS.consumer, anyone, saml.consume, { sessionless: true, signed: true }),
  get(LINK_PATH, members, links.show, { fresh: true }),
  post(LINK_PATH, members, links.create, { fresh: true, form: '/preferences/security' }),
  post(`${LINK_PATH}/account`, anyone, links.createAccount, fromLogin),
  post(`${LINK_PATH}/deletion`, anyone, links.cancel, fromLogin),
  get('/login/second-factor', anyone, logins.askSecondFactor, guestForm),
  post('/login/second-factor', anyone, logins.checkSecondFactor),
  get('/logout', anyone, logins.confirmEnd),
  post('/logout', anyone, logins.end),

  get('/forgotten', anyone, resets.compose, guestForm),
  post('/forgotten', anyone, resets.request),
  get('/reset', anyone, resets.edit, { ...guestForm, form: '/forgotten' }),
  post('/reset', anyone, resets.update),
].map((route) => ({
  ...route,
  // An expired password can be an intruder's only obstacle, so no way in is added before it.
  skipsRequiredSteps: route.path !== LINK_PATH,
}));
