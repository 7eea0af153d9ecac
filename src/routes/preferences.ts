import * as sso from '../controllers/accounts/sso.js';
import * as addresses from '../controllers/preferences/addresses.js';
import * as directory from '../controllers/preferences/directory.js';
import * as feed from '../controllers/preferences/feed.js';
import * as files from '../controllers/preferences/files.js';
import * as notifications from '../controllers/preferences/notifications.js';
import * as ownData from '../controllers/preferences/own-data.js';
import * as passkeys from '../controllers/preferences/passkeys.js';
import * as passwords from '../controllers/preferences/passwords.js';
import * as phones from '../controllers/preferences/phones.js';
import * as profile from '../controllers/preferences/profile.js';
import * as factor from '../controllers/preferences/second-factor.js';
import * as security from '../controllers/preferences/security.js';
import * as tokens from '../controllers/preferences/tokens.js';
import { get, members, post } from '../web/route.js';

const fresh = { fresh: true };
const requiredStep = { ...fresh, skipsRequiredSteps: true };
// An expired password can be an intruder's only obstacle, so nothing else may be changed before it.
const enrolling = { ...fresh, skipsRequiredSteps: 'second_factor_setup_required' } as const;
const freshFrom = (page: string) => ({ ...fresh, form: `/preferences/${page}` });

export const preferenceRoutes = [
  get('/preferences', members, profile.edit),
  post('/preferences', members, profile.update, { upload: 'icon', edits: true }),
  get('/preferences/notifications', members, notifications.edit),
  post('/preferences/notifications', members, notifications.update, { edits: true }),
  post('/preferences/bounce/deletion', members, notifications.resume, {
    form: '/preferences/notifications',
  }),
  get('/preferences/files', members, files.index),
  post('/preferences/files', members, files.destroy),

  get('/preferences/security', members, security.show, { skipsRequiredSteps: true }),
  get('/preferences/password', members, passwords.edit, requiredStep),
  post('/preferences/password', members, passwords.update, requiredStep),
  get('/preferences/address', members, addresses.edit, enrolling),
  post('/preferences/address', members, addresses.update, enrolling),
  post('/preferences/address/confirmation', members, addresses.resend, {
    form: '/preferences/security',
    skipsRequiredSteps: true,
  }),
  post('/preferences/address/confirmation/deletion', members, addresses.cancel, {
    form: '/preferences/security',
    skipsRequiredSteps: true,
  }),
  get('/preferences/phone', members, phones.edit, fresh),
  post('/preferences/phone', members, phones.offer, fresh),
  post('/preferences/phone/confirmation', members, phones.confirm, freshFrom('phone')),
  post('/preferences/phone/deletion', members, phones.remove, freshFrom('phone')),
  get('/preferences/directory', members, directory.edit, fresh),
  post('/preferences/directory', members, directory.update, fresh),
  post('/preferences/sso', members, sso.beginLink, freshFrom('security')),
  post('/preferences/sso/deletion', members, sso.unlink, freshFrom('security')),

  get('/preferences/second-factor', members, factor.show, enrolling),
  post('/preferences/second-factor', members, factor.create, enrolling),
  post('/preferences/second-factor/codes', members, factor.renewCodes, freshFrom('second-factor')),
  post('/preferences/second-factor/deletion', members, factor.remove, freshFrom('second-factor')),

  get('/preferences/passkeys', members, passkeys.index, fresh),
  post('/preferences/passkeys', members, passkeys.create, fresh),
  get('/preferences/passkeys/:id', members, passkeys.edit, fresh),
  post('/preferences/passkeys/:id', members, passkeys.update, { ...fresh, edits: true }),
  post('/preferences/passkeys/:id/deletion', members, passkeys.remove, freshFrom('passkeys/:id')),

  get('/preferences/devices', members, security.devices),
  post('/preferences/devices/deletion', members, security.endOtherDevices, freshFrom('devices')),
  post('/preferences/devices/:id/deletion', members, security.endDevice, freshFrom('devices')),

  get('/preferences/tokens', members, tokens.index),
  get('/preferences/tokens/new', members, tokens.compose, fresh),
  post('/preferences/tokens', members, tokens.create, freshFrom('tokens/new')),
  post('/preferences/tokens/:id/deletion', members, tokens.revoke),

  get('/preferences/feed', members, feed.show),
  post('/preferences/feed', members, feed.create, fresh),
  post('/preferences/feed/deletion', members, feed.destroy, { form: '/preferences/feed' }),
  get('/preferences/data', members, ownData.show),
  get('/preferences/data.json', members, ownData.download, fresh),
  get('/preferences/data.tar', members, ownData.downloadArchive, fresh),
  get('/preferences/deletion', members, ownData.confirmDeletion, fresh),
  post('/preferences/deletion', members, ownData.destroy, fresh),
];
