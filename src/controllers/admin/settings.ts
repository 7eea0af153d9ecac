import { say } from '../../base/message.js';
import { LOCALE_CHOICES } from '../../i18n/locales.js';
import { saveSettings, settingsForm } from '../../models/administration/settings.js';
import { parse } from '../../models/core/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/replies.js';

export const edit: Controller = () => page('admin/settings', LOCALE_CHOICES);

export const update: Controller = async ({ forum, viewer, body, upload }) => {
  await saveSettings(forum, viewer, parse(settingsForm, body), upload);
  return redirect('/admin/settings', say('The settings have been saved.'));
};
