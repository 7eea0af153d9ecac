import { say } from '../../base/message.js';
import { LOCALE_CHOICES } from '../../i18n/locales.js';
import { preferencesForm, savePreferences } from '../../models/accounts/preferences.js';
import { parse } from '../../models/core/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';

export const edit: Controller = () => page('preferences/profile', LOCALE_CHOICES);

export const update: Controller = async ({ forum, viewer, body, upload }) => {
  await savePreferences(forum, viewer, parse(preferencesForm, body), upload);
  return redirect('/preferences', say('Your preferences have been saved.'));
};
