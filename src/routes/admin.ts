import { ADMINISTERING } from '../access/permissions.js';
import * as appearance from '../controllers/admin/appearance.js';
import * as audit from '../controllers/admin/audit.js';
import * as backups from '../controllers/admin/backups.js';
import * as categories from '../controllers/admin/categories.js';
import * as digests from '../controllers/admin/digests.js';
import * as groups from '../controllers/admin/groups.js';
import * as home from '../controllers/admin/home.js';
import * as logins from '../controllers/admin/logins.js';
import * as mail from '../controllers/admin/mail.js';
import * as members from '../controllers/admin/members.js';
import * as profileFields from '../controllers/admin/profile-fields.js';
import * as recovery from '../controllers/admin/recovery.js';
import * as roles from '../controllers/admin/roles.js';
import * as settings from '../controllers/admin/settings.js';
import * as spam from '../controllers/admin/spam.js';
import * as webhooks from '../controllers/admin/webhooks.js';
import * as wording from '../controllers/admin/wording.js';
import { LOGO_NAMES } from '../models/settings/logos.js';
import { get, may, post } from '../web/route.js';
import { categoryManagers, roleManagers, settingsManagers } from './rules.js';

const editors = may('members.edit');
const credentials = { form: '/admin/members/:id', fresh: true };

export const adminRoutes = [
  get('/admin', may(...ADMINISTERING), home.show),
  post('/admin/sending', settingsManagers, home.resumeSending),
  post('/admin/checklist', settingsManagers, home.updateSuggestions),
  get('/admin/members.csv', may('members.list'), home.exportCsv),
  get('/admin/members/new', editors, members.compose),
  post('/admin/members', editors, members.create, { form: '/admin/members/new' }),
  get('/admin/members/:id', editors, members.edit),
  post('/admin/members/:id', editors, members.update, { edits: true }),
  get('/admin/members/:id/password', editors, members.editPassword, { fresh: true }),
  post('/admin/members/:id/password', editors, members.updatePassword, { fresh: true }),
  post('/admin/members/:id/reset-link', editors, members.createResetLink, credentials),
  post('/admin/members/:id/directory/deletion', editors, members.unlinkDirectory, credentials),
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

  get('/admin/roles', roleManagers, roles.index),
  get('/admin/roles/new', roleManagers, roles.compose),
  post('/admin/roles', roleManagers, roles.create, { form: '/admin/roles/new' }),
  get('/admin/roles/:id', roleManagers, roles.edit),
  post('/admin/roles/:id', roleManagers, roles.update, { edits: true }),
  get('/admin/roles/:id/deletion', roleManagers, roles.confirmDeletion),
  post('/admin/roles/:id/deletion', roleManagers, roles.destroy),

  get('/admin/categories', categoryManagers, categories.index),
  get('/admin/categories/new', categoryManagers, categories.compose),
  post('/admin/categories', categoryManagers, categories.create, { form: '/admin/categories/new' }),
  get('/admin/categories/:id', categoryManagers, categories.edit),
  post('/admin/categories/:id', categoryManagers, categories.update, { edits: true }),
  post('/admin/categories/:id/position', categoryManagers, categories.move),
  get('/admin/categories/:id/deletion', categoryManagers, categories.confirmDeletion),
  post('/admin/categories/:id/deletion', categoryManagers, categories.destroy),

  get('/admin/settings', settingsManagers, settings.edit),
  post('/admin/settings', settingsManagers, settings.update, { upload: 'logo', edits: true }),
  get('/admin/appearance', settingsManagers, appearance.edit),
  post('/admin/appearance', settingsManagers, appearance.updateLogos, {
    upload: LOGO_NAMES,
    edits: true,
  }),
  get('/admin/stylesheet', settingsManagers, appearance.editStylesheet),
  post('/admin/stylesheet', settingsManagers, appearance.update('/admin/stylesheet'), {
    edits: true,
  }),
  get('/admin/pages', settingsManagers, appearance.editPages),
  post('/admin/pages', settingsManagers, appearance.update('/admin/pages'), { edits: true }),
  get('/admin/wording', settingsManagers, wording.index),
  get('/admin/wording/:language/:key', settingsManagers, wording.edit),
  post('/admin/wording/:language/:key', settingsManagers, wording.update, { edits: true }),
  get('/admin/profile-fields', settingsManagers, profileFields.index),
  get('/admin/profile-fields/new', settingsManagers, profileFields.compose),
  post('/admin/profile-fields', settingsManagers, profileFields.create, {
    form: '/admin/profile-fields/new',
  }),
  get('/admin/profile-fields/:id', settingsManagers, profileFields.edit),
  post('/admin/profile-fields/:id', settingsManagers, profileFields.update, { edits: true }),
  post('/admin/profile-fields/:id/deletion', settingsManagers, profileFields.destroy),
  get('/admin/spam', settingsManagers, spam.edit),
  post('/admin/spam', settingsManagers, spam.update, { edits: true }),
  get('/admin/logins', settingsManagers, logins.edit),
  post('/admin/logins', settingsManagers, logins.update, { edits: true }),
  get('/admin/logins/groups', settingsManagers, groups.index),
  post('/admin/logins/groups', settingsManagers, groups.create),
  post('/admin/logins/groups/:id/deletion', settingsManagers, groups.destroy, {
    form: '/admin/logins/groups',
  }),
  post('/admin/logout', settingsManagers, logins.endAll, { form: '/admin/logins', fresh: true }),
  get('/admin/mail', settingsManagers, mail.show),
  post('/admin/mail/test', settingsManagers, mail.test, { form: '/admin/mail' }),
  get('/admin/webhooks', settingsManagers, webhooks.index),
  get('/admin/webhooks/new', settingsManagers, webhooks.compose),
  post('/admin/webhooks', settingsManagers, webhooks.create, { form: '/admin/webhooks/new' }),
  get('/admin/webhooks/:id', settingsManagers, webhooks.show),
  get('/admin/webhooks/:id/edit', settingsManagers, webhooks.edit),
  post('/admin/webhooks/:id', settingsManagers, webhooks.update, {
    form: '/admin/webhooks/:id/edit',
    edits: true,
  }),
  post('/admin/webhooks/:id/deletion', settingsManagers, webhooks.destroy),
  post('/admin/webhooks/:id/test', settingsManagers, webhooks.test, {
    form: '/admin/webhooks/:id',
  }),
  post('/admin/webhooks/:id/resend', settingsManagers, webhooks.resend, {
    form: '/admin/webhooks/:id',
  }),
  get('/admin/mail/digest', settingsManagers, digests.show),
  post('/admin/mail/digest', settingsManagers, digests.update, { edits: true }),
  post('/admin/mail/digest/test', settingsManagers, digests.sendSample, {
    form: '/admin/mail/digest',
  }),
  post('/admin/mail/retry', settingsManagers, mail.retry),
  get('/admin/audit', may('audit.read'), audit.index),
  get('/admin/backup', may('backups.download'), backups.show, { fresh: true }),
  post('/admin/backup', may('backups.download'), backups.create, { fresh: true }),
];
