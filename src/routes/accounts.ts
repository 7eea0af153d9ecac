import * as logins from '../controllers/accounts/logins.js';
import * as registrations from '../controllers/accounts/registrations.js';
import * as setup from '../controllers/accounts/setup.js';
import * as passwords from '../controllers/preferences/passwords.js';
import * as preferences from '../controllers/preferences/profile.js';
import { anyone, get, members, post } from '../web/route.js';

const guestForm = { guestForm: true };
const always = { despiteDuties: true };

export const accountRoutes = [
  get('/setup', anyone, setup.show, guestForm),
  post('/setup', anyone, setup.create),
  get('/register', anyone, registrations.show, guestForm),
  post('/register', anyone, registrations.create),
  get('/login', anyone, logins.show, guestForm),
  post('/login', anyone, logins.create),
  get('/logout', anyone, logins.confirmEnd, always),
  post('/logout', anyone, logins.end, always),

  get('/preferences', members, preferences.edit),
  post('/preferences', members, preferences.update, { upload: 'icon' }),
  get('/preferences/password', members, passwords.edit, always),
  post('/preferences/password', members, passwords.update, always),
];
