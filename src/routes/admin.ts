import { ADMINISTERING } from '../access/permissions.js';
import * as appearance from '../controllers/admin/appearance.js';
import * as audit from '../controllers/admin/audit.js';
import * as backups from '../controllers/admin/backups.js';
import * as categories from '../controllers/admin/categories.js';
import * as home from '../controllers/admin/home.js';
import * as logins from '../controllers/admin/logins.js';
import * as mail from '../controllers/admin/mail.js';
import * as members from '../controllers/admin/members.js';
import * as profileFields from '../controllers/admin/profile-fields.js';
import * as recovery from '../controllers/admin/recovery.js';
import * as roles from '../controllers/admin/roles.js';
import * as settings from '../controllers/admin/settings.js';
import * as spam from '../controllers/admin/spam.js';
import { LOGO_NAMES, LOGOS } from '../models/administration/logos.js';
import { get, may, post } from '../web/route.js';

const editors = may('members.edit');
const credentials = { form: '/admin/members/:id', fresh: true };
const ofRoles = may('roles.manage');
const ofCategories = may('categories.manage');
const ofSettings = may('settings.manage');

export const adminRoutes = [
  get('/admin', may(...ADMINISTERING), home.show),
  post('/admin/checklist', ofSettings, home.updateSuggestions),
  get('/admin/members.csv', may('members.list'), home.exportCsv),
  get('/admin/members/new', editors, members.compose),
  post('/admin/members', editors, members.create, { form: '/admin/members/new' }),
  get('/admin/members/:id', editors, members.edit),
  post('/admin/members/:id', editors, members.update),
  post('/admin/members/:id/password', editors, members.updatePassword, credentials),
  post('/admin/members/:id/reset-link', editors, members.createResetLink, credentials),
  post(
    '/admin/members/:id/second-factor/deletion',
    editors,
    members.removeSecondFactor,
    credentials,
  ),
  post('/admin/members/:id/logout', editors, members.logOut, {
    form: '/admin/members/:id',
  }),
  get('/admin/members/:id/recovery', editors, recovery.show, { fresh: true }),
  post('/admin/members/:id/recovery', editors, recovery.create, { fresh: true }),
  get('/admin/members/:id/deletion', may('members.delete'), members.confirmDeletion),
  post('/admin/members/:id/deletion', may('members.delete'), members.destroy),

  get('/admin/roles', ofRoles, roles.index),
  get('/admin/roles/new', ofRoles, roles.compose),
  post('/admin/roles', ofRoles, roles.create, { form: '/admin/roles/new' }),
  get('/admin/roles/:id', ofRoles, roles.edit),
  post('/admin/roles/:id', ofRoles, roles.update),
  get('/admin/roles/:id/deletion', ofRoles, roles.confirmDeletion),
  post('/admin/roles/:id/deletion', ofRoles, roles.destroy),

  get('/admin/categories', ofCategories, categories.index),
  get('/admin/categories/new', ofCategories, categories.compose),
  post('/admin/categories', ofCategories, categories.create, { form: '/admin/categories/new' }),
  get('/admin/categories/:id', ofCategories, categories.edit),
  post('/admin/categories/:id', ofCategories, categories.update),
  post('/admin/categories/:id/position', ofCategories, categories.move),
  get('/admin/categories/:id/deletion', ofCategories, categories.confirmDeletion),
  post('/admin/categories/:id/deletion', ofCategories, categories.destroy),

  get('/admin/settings', ofSettings, settings.edit),
  post('/admin/settings', ofSettings, settings.update, { upload: 'logo' }),
  get('/admin/appearance', ofSettings, appearance.edit),
  post('/admin/appearance', ofSettings, appearance.update),
  ...LOGO_NAMES.map((name) =>
    post(`/admin/appearance/${LOGOS[name].path}`, ofSettings, appearance.updateLogo(name), {
      upload: name,
      form: '/admin/appearance',
    }),
  ),
  get('/admin/pages', ofSettings, appearance.editPages),
  post('/admin/pages', ofSettings, appearance.updatePages),
  get('/admin/profile-fields', ofSettings, profileFields.index),
  get('/admin/profile-fields/new', ofSettings, profileFields.compose),
  post('/admin/profile-fields', ofSettings, profileFields.create, {
    form: '/admin/profile-fields/new',
  }),
  get('/admin/profile-fields/:id', ofSettings, profileFields.edit),
  post('/admin/profile-fields/:id', ofSettings, profileFields.update),
  post('/admin/profile-fields/:id/deletion', ofSettings, profileFields.destroy),
  get('/admin/spam', ofSettings, spam.edit),
  post('/admin/spam', ofSettings, spam.update),
  get('/admin/logins', ofSettings, logins.edit),
  post('/admin/logins', ofSettings, logins.update),
  post('/admin/logout', ofSettings, logins.endAll, { form: '/admin/logins', fresh: true }),
  get('/admin/mail', ofSettings, mail.show),
  post('/admin/mail/test', ofSettings, mail.test, { form: '/admin/mail' }),
  post('/admin/mail/retry', ofSettings, mail.retry),
  get('/admin/audit', may('audit.read'), audit.index),
  get('/admin/backup', may('backups.download'), backups.show, { fresh: true }),
  post('/admin/backup', may('backups.download'), backups.create, { fresh: true }),
];
